package dev.redblue.kernels.internal.dense;

import dev.redblue.array.Tiler;
import dev.redblue.kernels.internal.layout.Cuts;
import dev.redblue.kernels.internal.layout.Panels;

/**
 * The tiles of a triangular matrix, all in panels.
 *
 * @param cuts the cuts of the rows, and of the columns
 * @param chains the tiles that are computed, each by a chain of updates
 */
record SquareGrid(int tile, Cuts cuts, double chains) implements TileSizes.Tiling {
  /** The side of a square tile that takes a quarter of the private cache. */
  static int cacheSide(Tiler tiler) {
    return (int) Math.sqrt(tiler.cacheBytes() / 4.0 / Double.BYTES);
  }

  /** The tiles along a side. */
  int count() {
    return cuts.count();
  }

  Panels layout(int row, int column) {
    return Panels.accumulator(cuts.size(row), cuts.size(column));
  }

  @Override
  public double nodes() {
    return chains * (count() + 8.0) / 3;
  }

  /** The bytes of the largest tile. */
  long tileBytes() {
    return (long) layout(count() - 1, count() - 1).length() * Double.BYTES;
  }

  @Override
  public long leastMemory() {
    return Math.min(4, count() + 1) * tileBytes();
  }
}
