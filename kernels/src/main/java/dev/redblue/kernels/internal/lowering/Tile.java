package dev.redblue.kernels.internal.lowering;

import dev.redblue.array.Layout;
import dev.redblue.array.Window;

/**
 * A window of an array, and where it lies.
 *
 * @param node the {@link Draft}'s node that holds it, or {@link #ZEROS}
 * @param offset where it starts in that node's value
 */
record Tile(int node, int offset, Window window, Layout layout) {
  /** Stands for the node of a tile that is all zeros. */
  static final int ZEROS = -1;

  Tile transposed() {
    return new Tile(node, offset, window.transposed(), layout);
  }
}
