package dev.redblue.kernels.internal.dense;

import dev.redblue.array.ElementType;
import dev.redblue.array.Layout;
import dev.redblue.array.RowMajor;
import dev.redblue.array.Window;
import dev.redblue.kernels.internal.layout.Cuts;
import dev.redblue.kernels.internal.layout.PairedPanels;
import dev.redblue.kernels.internal.layout.Panels;

/**
 * The tiles of a product.
 *
 * @param aByDepth whether A's tiles are transposed in panels
 * @param panel the columns in a panel of B
 * @param rows the cuts of A's and the result's rows
 * @param depth the cuts of the shared dimension, one for each step
 * @param columns the cuts of B's and the result's columns
 */
record ProductGrid(
    int tile, ElementType type, boolean aByDepth, int panel, Cuts rows, Cuts depth, Cuts columns)
    implements TileSizes.Tiling {
  private static final int LINE_BYTES = 64;

  Layout layoutOfA(int height, int steps) {
    return aByDepth ? Panels.operand(steps, height) : layoutOfSum(height, steps);
  }

  Layout layoutOfB(int steps, int width) {
    return type.isSingle()
        ? new PairedPanels(steps, width)
        : new Panels(steps, width, steps, panel);
  }

  RowMajor layoutOfSum(int height, int width) {
    return RowMajor.of(type, Window.of(0, 0, height, width));
  }

  @Override
  public double nodes() {
    return (double) depth.count() * ((rows.count() + 1.0) * (columns.count() + 1.0) - 1);
  }

  @Override
  public long leastMemory() {
    return memory(1, 1);
  }

  /** The bytes that a shade needs to hold a block of sums with one step's operands. */
  long memory(int height, int width) {
    long a = bytes(layoutOfA(rows.largest(), depth.largest()));
    long b = bytes(layoutOfB(depth.largest(), columns.largest()));
    long sum = bytes(layoutOfSum(rows.largest(), columns.largest()));
    // The model counts an update's input and output together.
    long sums = (long) height * width + (depth.count() > 1 ? 1 : 0);
    return height * a + width * b + sums * sum;
  }

  private static long bytes(Layout layout) {
    return Math.ceilDiv((long) layout.length() * Double.BYTES, LINE_BYTES) * LINE_BYTES;
  }
}
