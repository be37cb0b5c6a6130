package dev.redblue.scheduler.support;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Consumer;

/**
 * A sparse lower triangle. A row's columns rise and do not repeat, so its diagonal, if it has one,
 * comes last.
 *
 * @param rowStarts where each row's entries start, and after them the number of entries
 * @param columns each entry's column, from 0
 * @param values each entry's value
 */
public record CompressedRows(int[] rowStarts, int[] columns, double[] values) {
  /** The number of rows. */
  public int rows() {
    return rowStarts.length - 1;
  }

  /** Reads the real lower triangle of a Matrix Market file. Repeated entries add up. */
  public static CompressedRows lowerTriangle(Path file) {
    try (TextFile text = TextFile.open(file)) {
      return lowerTriangle(new MatrixMarket(text), true, _ -> {});
    }
  }

  /** Reads a lower triangle; unless {@code solvable}, only its pattern counts. */
  public static CompressedRows lowerTriangle(
      MatrixMarket matrix, boolean solvable, Consumer<String> notes) {
    matrix.requireSquare();
    if (solvable && (matrix.isComplex() || matrix.isPattern())) {
      throw matrix.error("a solve needs real values, but the matrix is complex or a pattern");
    }
    IntList rows = new IntList();
    IntList columns = new IntList();
    double[] values = new double[8];
    while (matrix.nextOfTriangle()) {
      if (rows.size() == values.length) {
        values = Arrays.copyOf(values, values.length + values.length / 2);
      }
      if (solvable && !Double.isFinite(matrix.real())) {
        throw matrix.error("the entry is " + matrix.real() + ", not a finite number");
      }
      values[rows.size()] = matrix.real();
      rows.add(matrix.row());
      columns.add(matrix.column());
    }
    if (matrix.symmetry() != MatrixMarket.Symmetry.GENERAL) {
      notes.accept(
          matrix.name()
              + ": by its banner the matrix has an upper triangle too, but only the lower triangle"
              + " counts");
    }
    int[] order = new int[rows.size()];
    Arrays.setAll(order, i -> i);
    order = sortedBy(rows, matrix.rows(), sortedBy(columns, matrix.rows(), order));
    int[] starts = new int[matrix.rows() + 1];
    int[] keptColumns = new int[order.length];
    double[] keptValues = new double[order.length];
    int kept = 0;
    for (int entry : order) {
      int row = rows.get(entry);
      if (starts[row + 1] == 0 || keptColumns[kept - 1] != columns.get(entry)) {
        keptColumns[kept++] = columns.get(entry);
        starts[row + 1]++;
      } else if (solvable && matrix.symmetry() != MatrixMarket.Symmetry.GENERAL) {
        throw matrix.error(MatrixMarket.storedTwice(row, columns.get(entry)));
      }
      keptValues[kept - 1] += values[entry];
    }
    accumulate(starts);
    return new CompressedRows(
        starts, Arrays.copyOf(keptColumns, kept), Arrays.copyOf(keptValues, kept));
  }

  /** A stable counting sort of the entries. */
  private static int[] sortedBy(IntList keys, int range, int[] entries) {
    int[] next = new int[range + 1];
    for (int entry : entries) {
      next[keys.get(entry) + 1]++;
    }
    accumulate(next);
    int[] sorted = new int[entries.length];
    for (int entry : entries) {
      sorted[next[keys.get(entry)]++] = entry;
    }
    return sorted;
  }

  private static void accumulate(int[] counts) {
    for (int i = 1; i < counts.length; i++) {
      counts[i] += counts[i - 1];
    }
  }
}
