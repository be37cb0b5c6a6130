package dev.redblue.kernels.internal.dense;

import static dev.redblue.kernels.internal.layout.Panels.WIDTH;

import dev.redblue.kernels.internal.layout.Panels;
import dev.redblue.runtime.Frame;
import dev.redblue.runtime.RawKernel;
import dev.redblue.scheduler.InputException;
import java.util.Arrays;

/**
 * Replaces a diagonal sum S by the upper triangle U for which {@code transpose(U) * U = -S}.
 *
 * @param sum the layout of S, of which only the upper triangle is read
 * @param firstColumn where the tile starts in the matrix
 * @param negates whether the input is minus the sum
 */
record FactorKernel(Panels sum, int firstColumn, boolean negates) implements RawKernel {
  @Override
  public void compute(Frame frame) {
    double[] memory = frame.memory();
    int tile = frame.output();
    if (negates) {
      UpdateKernel.negate(memory, tile, sum.length());
    }
    Operands arrays = Operands.within(memory, 0, WIDTH);
    try {
      factor(arrays, memory, tile);
    } finally {
      arrays.release();
    }
  }

  private void factor(Operands arrays, double[] memory, int tile) {
    for (int column = 0; column < sum.columns(); column += WIDTH) {
      int panel = tile + column * sum.height();
      SolveKernel.forwards(arrays, memory, tile, sum, panel, column);
      int bottom = Math.min(sum.height(), column + WIDTH);
      for (int row = column; row < bottom; row += Panels.STRIPE) {
        SolveKernel.update(arrays, panel + row - column, panel, panel + row * WIDTH, row);
        factorStripe(memory, panel, column, row);
      }
      Arrays.fill(
          memory, panel + Math.min(bottom, sum.rows()) * WIDTH, panel + sum.height() * WIDTH, 0);
    }
  }

  /** Finishes the six rows that cross the diagonal in the panel that starts at a column. */
  private void factorStripe(double[] memory, int panel, int column, int top) {
    for (int row = top; row < top + Panels.STRIPE; row++) {
      int start = panel + row * WIDTH;
      int diagonal = row - column;
      // Rows of padding become rows of the identity, so that they are harmless until they are
      // cleared.
      double pivot = row < sum.rows() ? -memory[start + diagonal] : 1;
      if (!(pivot > 0)) {
        throw notPositiveDefinite(row, pivot);
      }
      double root = Math.sqrt(pivot);
      StripeSolver.CHOSEN.eliminate(
          memory, start, diagonal, -1 / root, top + Panels.STRIPE - row - 1);
      memory[start + diagonal] = root;
    }
  }

  private InputException notPositiveDefinite(int row, double pivot) {
    return new InputException(
        "the matrix is not positive definite: the pivot of column %d (counting from 1) is %s"
            .formatted(firstColumn + row + 1, pivot + 0.0));
  }

  /** The floating-point operations, padding included. */
  long work() {
    return (long) (sum.height() + WIDTH) * sum.length() / 3;
  }

  @Override
  public int updates() {
    return 0;
  }

  @Override
  public String family() {
    return Stripe.family("factor");
  }

  @Override
  public void sample(Frame frame) {
    RawKernel.super.sample(frame);
    for (int i = 0; i < sum.height(); i++) {
      frame.memory()[frame.input(0) + sum.index(i, i)] = (negates ? 2.0 : -2.0) * sum.width();
    }
  }

  @Override
  public boolean spoilsSample() {
    return true;
  }
}
