package dev.redblue.kernels.internal.dense;

import static dev.redblue.kernels.internal.dense.Panels.WIDTH;

import dev.redblue.runtime.Frame;
import dev.redblue.runtime.RawKernel;
import java.util.Arrays;

/**
 * Adds {@code transpose(A) * B} to a tile.
 *
 * @param form which inputs it has
 * @param sum the layout of the tile
 * @param depth the height of A and B
 * @param pitch the width of A's panels, or of its {@link Slivers}
 */
record UpdateKernel(Form form, Panels sum, int depth, int pitch) implements RawKernel {
  /** So much of A stays in the second-level cache while B and the sum stream past it. */
  private static final int BAND_LENGTH = 48 * 1024;

  /** The inputs of an update. */
  enum Form {
    /** A and B; the sum starts at zero. */
    FIRST,
    /** A, B and the sum. */
    NEXT,
    /** A, which is also B, and the sum, of which only the upper triangle counts. */
    SYMMETRIC
  }

  @Override
  public void compute(Frame frame) {
    int slice = Math.ceilDiv(depth, Math.ceilDiv(depth, Blocks.CHOSEN.depth()));
    int bands = Math.ceilDiv(sum.height(), Math.ceilDiv(BAND_LENGTH, slice));
    int band = Panels.roundUp(Math.ceilDiv(sum.height(), bands), pitch);
    for (int from = 0; from < depth; from += slice) {
      for (int top = 0; top < sum.height(); top += band) {
        for (int column = 0; column < sum.columns(); column += WIDTH) {
          int bottom = Math.min(top + band, rowsIn(column));
          updatePanel(frame, column, top, bottom, from, Math.min(slice, depth - from));
        }
      }
    }
  }

  /** Adds some steps of the depth to some rows of one panel. */
  private void updatePanel(Frame frame, int column, int top, int bottom, int from, int steps) {
    double[] memory = frame.memory();
    int a = frame.input(0) + from * pitch;
    int b = frame.input(form == Form.SYMMETRIC ? 0 : 1) + column * depth + from * WIDTH;
    int panel = frame.output() + column * sum.height();
    if (form == Form.FIRST && from == 0) {
      Arrays.fill(memory, panel + top * WIDTH, panel + bottom * WIDTH, 0);
    }
    // Reading ahead must stop at the tile's end, and a very short tile has no room for it.
    int farthest = frame.output() + sum.length() - steps;
    for (int row = top; row < bottom; row += Block.ROWS) {
      int c = panel + row * WIDTH;
      int ahead = farthest < frame.output() ? b : Math.min(c + Blocks.STRIPE, farthest);
      int inPanel = row % pitch;
      Blocks.multiply(memory, a + (row - inPanel) * depth + inPanel, pitch, b, c, steps, ahead);
    }
  }

  private int rowsIn(int column) {
    return form == Form.SYMMETRIC ? Math.min(sum.height(), column + WIDTH) : sum.height();
  }

  /** The floating-point operations, padding included. */
  long work() {
    long rows = 0;
    for (int column = 0; column < sum.columns(); column += WIDTH) {
      rows += rowsIn(column);
    }
    return 2 * rows * WIDTH * depth;
  }

  @Override
  public int updates() {
    return switch (form) {
      case FIRST -> -1;
      case NEXT -> 2;
      case SYMMETRIC -> 1;
    };
  }

  @Override
  public String family() {
    return Blocks.family(pitch == WIDTH ? "cholesky-update" : "product-update");
  }
}
