package dev.redblue.kernels.internal.dense;

import static dev.redblue.kernels.internal.dense.Block.ROWS;
import static dev.redblue.kernels.internal.dense.Panels.get;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;

/**
 * The layout of a product's left operand: slivers of six rows one after another, each column-major
 * and padded with zeros. A register block reads one straight through, and wastes no cache line.
 *
 * @param rows the rows that hold data
 * @param depth the columns
 */
record Slivers(int rows, int depth) {
  /** The elements stored, in whole cache lines. */
  int length() {
    return Panels.roundUp(Panels.roundUp(rows, ROWS) * depth, Blocking.LINE_BYTES / Double.BYTES);
  }

  /** Fills the tile from a matrix whose rows lie a stride apart, starting at an element. */
  void pack(MemorySegment matrix, long start, long stride, double[] memory, int tile) {
    int whole = rows - rows % ROWS;
    for (int row = 0; row < whole; row += ROWS) {
      packSliver(matrix, start + row * stride, stride, memory, tile + row * depth);
    }
    int last = tile + whole * depth;
    Arrays.fill(memory, last, tile + length(), 0);
    for (int row = whole; row < rows; row++) {
      for (int p = 0; p < depth; p++) {
        memory[last + p * ROWS + row - whole] = get(matrix, start + row * stride + p);
      }
    }
  }

  private void packSliver(MemorySegment matrix, long from, long stride, double[] memory, int to) {
    for (int p = 0; p < depth; p++) {
      memory[to + p * ROWS] = get(matrix, from + p);
      memory[to + p * ROWS + 1] = get(matrix, from + stride + p);
      memory[to + p * ROWS + 2] = get(matrix, from + 2 * stride + p);
      memory[to + p * ROWS + 3] = get(matrix, from + 3 * stride + p);
      memory[to + p * ROWS + 4] = get(matrix, from + 4 * stride + p);
      memory[to + p * ROWS + 5] = get(matrix, from + 5 * stride + p);
    }
  }
}
