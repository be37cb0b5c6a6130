package dev.redblue.kernels.internal.dense;

import dev.redblue.array.RowMajor;
import dev.redblue.runtime.Frame;
import dev.redblue.runtime.RawKernel;

/** Fills a square tile's lower triangle from its upper one. */
record MirrorKernel(RowMajor layout) implements RawKernel {
  @Override
  public void compute(Frame frame) {
    for (int row = 1; row < layout.rows(); row++) {
      mirror(frame.memory(), frame.output(), row);
    }
  }

  private void mirror(double[] memory, int tile, int row) {
    for (int column = 0; column < row; column++) {
      layout.set(memory, tile, row, column, 0, layout.get(memory, tile, column, row, 0));
    }
  }

  long work() {
    return 50L * layout.rows() * layout.rows();
  }

  @Override
  public int updates() {
    return 0;
  }

  @Override
  public String family() {
    return "mirror-" + layout.type();
  }
}
