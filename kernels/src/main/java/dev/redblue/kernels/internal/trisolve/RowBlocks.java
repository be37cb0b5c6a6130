package dev.redblue.kernels.internal.trisolve;

import dev.redblue.scheduler.support.IntList;
import java.util.Arrays;

/** The rows of a matrix in blocks, such that a row reads only rows that stand before it. */
final class RowBlocks {
  /** A level is worth blocks of its own, and a barrier, from this many entries for each shade. */
  private static final int WIDE_LEVEL = 1024;

  /** The rows, block after block. */
  final int[] order;

  /** Where each block starts in the order, and last the number of rows. */
  final int[] starts;

  final int[] blockOf;

  /** Each row's place within its block. */
  final int[] placeOf;

  private RowBlocks(int[] order, IntList blockStarts) {
    this.order = order;
    blockStarts.add(order.length);
    starts = blockStarts.toArray();
    blockOf = new int[order.length];
    placeOf = new int[order.length];
    for (int block = 0; block < count(); block++) {
      for (int i = starts[block]; i < starts[block + 1]; i++) {
        blockOf[order[i]] = block;
        placeOf[order[i]] = i - starts[block];
      }
    }
  }

  /** Blocks of consecutive rows, which keep the matrix's locality but often form a chain. */
  static RowBlocks consecutive(LowerTriangle matrix, int rows) {
    int[] order = new int[matrix.size()];
    Arrays.setAll(order, row -> row);
    IntList starts = new IntList();
    cut(0, order.length, rows, 1, starts);
    return new RowBlocks(order, starts);
  }

  /**
   * Blocks by level, the length of the longest path to a row. A wide level falls into blocks that
   * are independent, as many for each shade; runs of narrow levels share blocks.
   */
  static RowBlocks byLevel(LowerTriangle matrix, int[] levels, int rows, int shades) {
    int[] levelStarts = new int[Arrays.stream(levels).max().orElseThrow() + 2];
    Arrays.stream(levels).forEach(level -> levelStarts[level + 1]++);
    for (int level = 1; level < levelStarts.length; level++) {
      levelStarts[level] += levelStarts[level - 1];
    }
    int[] next = levelStarts.clone();
    int[] order = new int[levels.length];
    long[] entries = new long[levelStarts.length - 1];
    for (int row = 0; row < order.length; row++) {
      order[next[levels[row]]++] = row;
      entries[levels[row]] += matrix.entries(row) + 1;
    }
    IntList starts = new IntList();
    int narrowStart = 0;
    for (int level = 0; level < entries.length; level++) {
      if (entries[level] >= (long) WIDE_LEVEL * shades) {
        cut(narrowStart, levelStarts[level], rows, 1, starts);
        cut(levelStarts[level], levelStarts[level + 1], rows, shades, starts);
        narrowStart = levelStarts[level + 1];
      }
    }
    cut(narrowStart, order.length, rows, 1, starts);
    return new RowBlocks(order, starts);
  }

  static int[] levels(LowerTriangle matrix) {
    int[] levels = new int[matrix.size()];
    for (int row = 0; row < levels.length; row++) {
      for (int i = matrix.starts[row]; i < matrix.starts[row + 1]; i++) {
        levels[row] = Math.max(levels[row], levels[matrix.columns[i]] + 1);
      }
    }
    return levels;
  }

  /** Whether some level is wide enough to be shared out. */
  static boolean hasWideLevel(LowerTriangle matrix, int[] levels, int shades) {
    long[] entries = new long[levels.length];
    for (int row = 0; row < levels.length; row++) {
      entries[levels[row]] += matrix.entries(row) + 1;
    }
    return Arrays.stream(entries).anyMatch(count -> count >= (long) WIDE_LEVEL * shades);
  }

  private static void cut(int from, int to, int rows, int multiple, IntList starts) {
    int fewest = Math.ceilDiv(to - from, rows);
    int blocks = Math.min(to - from, Math.ceilDiv(fewest, multiple) * multiple);
    for (int block = 0; block < blocks; block++) {
      starts.add(from + (int) ((long) (to - from) * block / blocks));
    }
  }

  int count() {
    return starts.length - 1;
  }

  int rows(int block) {
    return starts[block + 1] - starts[block];
  }
}
