package dev.redblue.kernels.internal.dense;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE_UNALIGNED;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;

/**
 * The layout of a tile: panels of 24 columns one after another, each row-major and padded with
 * zeros. Every register block divides 24, so the layout is the same at every vector width.
 *
 * @param rows the rows that hold data
 * @param columns the columns that hold data
 * @param height the rows stored in each panel
 */
record Panels(int rows, int columns, int height) {
  static final int WIDTH = 24;

  /** A tile that kernels only read. */
  static Panels operand(int rows, int columns) {
    return new Panels(rows, columns, rows);
  }

  /** A tile that kernels write, and so holds whole blocks. */
  static Panels accumulator(int rows, int columns) {
    return new Panels(rows, columns, roundUp(rows, Block.ROWS));
  }

  static int roundUp(int value, int unit) {
    return Math.ceilDiv(value, unit) * unit;
  }

  /** The columns stored. */
  int width() {
    return roundUp(columns, WIDTH);
  }

  /** The elements stored. */
  int length() {
    return height * width();
  }

  /** Where an element lies, from the tile's start. */
  int index(int row, int column) {
    int inPanel = column % WIDTH;
    return (column - inPanel) * height + row * WIDTH + inPanel;
  }

  /** Fills the tile from a matrix whose rows lie a stride apart, starting at an element. */
  void pack(MemorySegment matrix, long start, long stride, double[] memory, int tile) {
    clearPadding(memory, tile);
    for (int row = 0; row < rows; row++) {
      packRow(matrix, start + row * stride, memory, tile + row * WIDTH);
    }
  }

  private void packRow(MemorySegment matrix, long from, double[] memory, int to) {
    int column = 0;
    for (; column + WIDTH <= columns; column += WIDTH) {
      Blocks.CHOSEN.readRow(matrix, from + column, memory, to + column * height);
    }
    for (int i = 0; column + i < columns; i++) {
      memory[to + column * height + i] = get(matrix, from + column + i);
    }
  }

  /** The reverse of {@link #pack}. */
  void unpack(double[] memory, int tile, MemorySegment matrix, long start, long stride) {
    for (int row = 0; row < rows; row++) {
      unpackRow(memory, tile + row * WIDTH, matrix, start + row * stride);
    }
  }

  private void unpackRow(double[] memory, int from, MemorySegment matrix, long to) {
    int column = 0;
    for (; column + WIDTH <= columns; column += WIDTH) {
      Blocks.CHOSEN.writeRow(memory, from + column * height, matrix, to + column);
    }
    for (int i = 0; column + i < columns; i++) {
      matrix.setAtIndex(JAVA_DOUBLE_UNALIGNED, to + column + i, memory[from + column * height + i]);
    }
  }

  /** As {@link #pack}, but the matrix's rows become the tile's columns. */
  void packTransposed(MemorySegment matrix, long start, long stride, double[] memory, int tile) {
    clearPadding(memory, tile);
    int column = 0;
    for (; column + 8 <= columns; column += 8) {
      gatherEight(matrix, start + column * stride, stride, memory, tile + index(0, column));
    }
    for (; column < columns; column++) {
      int to = tile + index(0, column);
      for (int row = 0; row < rows; row++) {
        memory[to + row * WIDTH] = get(matrix, start + column * stride + row);
      }
    }
  }

  /** The reverse of {@link #packTransposed}. */
  void unpackTransposed(double[] memory, int tile, MemorySegment matrix, long start, long stride) {
    for (int column = 0; column < columns; column++) {
      int from = tile + index(0, column);
      long to = start + column * stride;
      for (int row = 0; row < rows; row++) {
        matrix.setAtIndex(JAVA_DOUBLE_UNALIGNED, to + row, memory[from + row * WIDTH]);
      }
    }
  }

  static double get(MemorySegment matrix, long index) {
    return matrix.getAtIndex(JAVA_DOUBLE_UNALIGNED, index);
  }

  /** Eight rows at once write whole cache lines, and keep eight misses in flight. */
  private void gatherEight(MemorySegment matrix, long from, long stride, double[] memory, int to) {
    for (int row = 0; row < rows; row++) {
      memory[to + row * WIDTH] = get(matrix, from + row);
      memory[to + row * WIDTH + 1] = get(matrix, from + stride + row);
      memory[to + row * WIDTH + 2] = get(matrix, from + 2 * stride + row);
      memory[to + row * WIDTH + 3] = get(matrix, from + 3 * stride + row);
      memory[to + row * WIDTH + 4] = get(matrix, from + 4 * stride + row);
      memory[to + row * WIDTH + 5] = get(matrix, from + 5 * stride + row);
      memory[to + row * WIDTH + 6] = get(matrix, from + 6 * stride + row);
      memory[to + row * WIDTH + 7] = get(matrix, from + 7 * stride + row);
    }
  }

  private void clearPadding(double[] memory, int tile) {
    for (int column = 0; column < columns; column += WIDTH) {
      int panel = tile + column * height;
      int filled = column + WIDTH <= columns ? rows : 0;
      Arrays.fill(memory, panel + filled * WIDTH, panel + height * WIDTH, 0);
    }
  }
}
