package dev.redblue.scheduler.io.internal;

import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.Limits;
import dev.redblue.scheduler.support.TextFile;
import dev.redblue.scheduler.support.Tokenizer;
import java.util.ArrayList;
import java.util.List;

/**
 * The lines of a HyperDAG file as numbers. Only their count tells the layouts apart, so they are
 * all read before any is understood. They lie in blocks, which grow without copying.
 */
final class HyperDagRows {
  private static final int KEPT_COLUMNS = 3;
  private static final int STRIDE = KEPT_COLUMNS + 1;
  private static final int BLOCK = 1 << 12;
  private static final int COLUMN_BITS = 2;

  private final TextFile file;
  private final List<long[]> blocks = new ArrayList<>();
  private int size;

  HyperDagRows(TextFile file) {
    this.file = file;
  }

  /** Adds the current line. Properties past the third number mean nothing here. */
  void add(Tokenizer words) {
    if (size % BLOCK == 0) {
      blocks.add(new long[BLOCK * STRIDE]);
    }
    long[] block = blocks.getLast();
    int start = size++ % BLOCK * STRIDE;
    int columns = 0;
    while (columns < KEPT_COLUMNS && words.hasWord()) {
      block[start + columns++] = words.natural("an index or a weight", Limits.TOTAL_WEIGHT);
    }
    block[start + KEPT_COLUMNS] = (file.number() << COLUMN_BITS) | columns;
  }

  int size() {
    return size;
  }

  int columns(int row) {
    return (int) (get(row, KEPT_COLUMNS) & ((1 << COLUMN_BITS) - 1));
  }

  long get(int row, int column) {
    return blocks.get(row / BLOCK)[row % BLOCK * STRIDE + column];
  }

  long getOr(int row, int column, long absent) {
    return column < columns(row) ? get(row, column) : absent;
  }

  InputException error(int row, String message) {
    return file.error(get(row, KEPT_COLUMNS) >>> COLUMN_BITS, message);
  }
}
