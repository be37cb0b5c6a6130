package dev.redblue.kernels.internal.dense;

import static dev.redblue.kernels.internal.layout.Panels.STRIPE;
import static dev.redblue.kernels.internal.layout.Panels.WIDTH;

import dev.redblue.kernels.internal.layout.Panels;
import dev.redblue.runtime.Frame;
import dev.redblue.runtime.RawKernel;
import dev.redblue.scheduler.InputException;
import java.util.Arrays;

/**
 * From a transposed diagonal tile T and a sum S beside it, finds the X for which {@code T X = -S},
 * in the place of S.
 *
 * @param sum the layout of S, whose height T shares
 * @param lower which triangle of T counts
 * @param negates whether the input is minus the sum
 * @param firstRow where the tile starts in the matrix
 */
record SolveKernel(Panels sum, boolean lower, boolean negates, int firstRow) implements RawKernel {
  private static final Stripe UPDATE =
      Stripe.of(new Stripe.Form(false, true, false, STRIPE, WIDTH, WIDTH, true));

  private static final Stripe ODD_UPDATE =
      Stripe.of(new Stripe.Form(false, true, false, STRIPE, WIDTH, WIDTH, false));

  @Override
  public void compute(Frame frame) {
    double[] memory = frame.memory();
    for (int row = 0; row < sum.rows(); row++) {
      if (memory[frame.input(0) + sum.index(row, row)] == 0) {
        throw new InputException(
            "the triangle is singular: its diagonal is zero in row %d (counting from 1)"
                .formatted(firstRow + row + 1));
      }
    }
    if (negates) {
      UpdateKernel.negate(memory, frame.output(), sum.length());
    }
    Operands arrays = Operands.within(memory, 0, WIDTH);
    for (int column = 0; column < sum.columns(); column += WIDTH) {
      int panel = frame.output() + column * sum.height();
      if (lower) {
        forwards(arrays, memory, frame.input(0), sum, panel, sum.rows());
      } else {
        backwards(arrays, memory, frame.input(0), panel);
      }
      Arrays.fill(memory, panel + sum.rows() * WIDTH, panel + sum.height() * WIDTH, 0);
    }
    arrays.release();
  }

  /** Adds to a stripe of a panel, all in fast memory. */
  static void update(Operands arrays, int a, int b, int stripe, int depth) {
    arrays.depth = depth;
    (depth % 2 == 0 ? UPDATE : ODD_UPDATE)
        .multiply(arrays.a, arrays, a, b, stripe, stripe, STRIPE, b);
  }

  /** Solves the first rows of one panel. */
  static void forwards(
      Operands arrays, double[] memory, int triangle, Panels layout, int panel, int rows) {
    for (int row = 0; row < rows; row += STRIPE) {
      int above = triangle + layout.index(0, row);
      int x = panel + row * WIDTH;
      if (row > 0) {
        update(arrays, above, panel, x, row);
      }
      StripeSolver.CHOSEN.solve(memory, above + row * WIDTH, x, 0, Math.min(STRIPE, rows - row), 1);
    }
  }

  private void backwards(Operands arrays, double[] memory, int triangle, int panel) {
    for (int row = sum.height() - STRIPE; row >= 0; row -= STRIPE) {
      int corner = triangle + sum.index(row, row);
      int x = panel + row * WIDTH;
      int below = sum.rows() - row - STRIPE;
      if (below > 0) {
        update(arrays, corner + STRIPE * WIDTH, x + STRIPE * WIDTH, x, below);
      }
      StripeSolver.CHOSEN.solve(memory, corner, x, Math.min(STRIPE, sum.rows() - row) - 1, -1, -1);
    }
  }

  /** The floating-point operations, padding included. */
  long work() {
    return (long) sum.height() * sum.length();
  }

  @Override
  public int updates() {
    return 1;
  }

  @Override
  public String family() {
    return Stripe.family("solve");
  }

  @Override
  public void sample(Frame frame) {
    RawKernel.super.sample(frame);
    for (int i = 0; i < sum.height(); i++) {
      frame.memory()[frame.input(0) + sum.index(i, i)] = sum.height();
    }
  }

  @Override
  public boolean spoilsSample() {
    return true;
  }
}
