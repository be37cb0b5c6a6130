package dev.redblue.kernels.internal.dense;

import static dev.redblue.kernels.internal.dense.Panels.WIDTH;

import dev.redblue.runtime.Frame;
import dev.redblue.runtime.RawKernel;

/**
 * From a factored diagonal tile U and a sum S beside it, finds the X for which {@code transpose(U)
 * * X = -S}, in the place of S.
 *
 * @param sum the layout of S, whose height U shares
 */
record SolveKernel(Panels sum) implements RawKernel {
  @Override
  public void compute(Frame frame) {
    for (int column = 0; column < sum.columns(); column += WIDTH) {
      int panel = frame.output() + column * sum.height();
      solve(frame.memory(), frame.input(0), sum, panel, sum.height());
    }
  }

  /** Solves the first rows of one panel, a multiple of six. */
  static void solve(double[] memory, int factor, Panels layout, int panel, int rows) {
    for (int row = 0; row < rows; row += Block.ROWS) {
      int above = factor + layout.index(0, row);
      int x = panel + row * WIDTH;
      if (row > 0) {
        Blocks.multiply(memory, above, WIDTH, panel, x, row, panel);
      }
      Blocks.CHOSEN.substitute(memory, above + row * WIDTH, x);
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
    return Blocks.family("cholesky-solve");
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
