package dev.redblue.kernels.internal.trisolve;

import dev.redblue.scheduler.InputException;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** An immutable sparse lower triangular matrix with no zero on its diagonal, in compressed rows. */
public final class LowerTriangle {
  final double[] diagonal;

  /** Where each row's entries below the diagonal start, and last their number. */
  final int[] starts;

  final int[] columns;
  final double[] values;

  private LowerTriangle(double[] diagonal, int[] starts, int[] columns, double[] values) {
    this.diagonal = diagonal;
    this.starts = starts;
    this.columns = columns;
    this.values = values;
  }

  /**
   * The matrix of the given entries, in any order. Entries for one place add up, and zeros are
   * dropped wherever they stand.
   *
   * @param base the number that messages give the first row and column; the arrays count from 0
   */
  public static LowerTriangle of(int size, int[] rows, int[] columns, double[] values, int base) {
    if (size < 1) {
      throw new InputException("a triangular matrix needs at least one row, not " + size);
    }
    if (rows.length != values.length || columns.length != values.length) {
      throw new InputException(
          "there are %d rows and %d columns for %d values"
              .formatted(rows.length, columns.length, values.length));
    }
    for (int i = 0; i < values.length; i++) {
      requireLower(size, rows[i], columns[i], values[i], base);
    }
    // Fewer entries than rows leave a gap among the first few, which spares a large allocation.
    double[] diagonal = new double[Math.min(size, values.length + 1)];
    for (int i = 0; i < values.length; i++) {
      if (rows[i] == columns[i] && rows[i] < diagonal.length) {
        diagonal[rows[i]] += values[i];
      }
    }
    for (int row = 0; row < diagonal.length; row++) {
      // Finite entries for one place may add up to an infinite one.
      requireLower(size, row, row, diagonal[row], base);
      if (diagonal[row] == 0) {
        throw new InputException(
            "the matrix is singular: its diagonal is zero or missing in row %d (counting from %d)"
                .formatted(row + base, base));
      }
    }
    return compress(diagonal, rows, columns, values);
  }

  /**
   * A seeded, diagonally dominant matrix. A row's entries lie at distances from the diagonal whose
   * logarithms are uniform, so most are near and some are far, as after a good ordering.
   */
  public static LowerTriangle random(int size, int entriesPerRow, long seed) {
    if (size < 1 || entriesPerRow < 0 || (long) size * (entriesPerRow + 1L) > 1 << 30) {
      throw new InputException(
          "a random triangular matrix cannot have %d rows of %d entries"
              .formatted(size, entriesPerRow));
    }
    SplittableRandom random = new SplittableRandom(seed);
    int[] starts = new int[size + 1];
    int[] columns = new int[(size - 1) * entriesPerRow];
    for (int row = 1; row < size; row++) {
      starts[row + 1] = starts[row] + entriesPerRow;
      for (int i = starts[row]; i < starts[row + 1]; i++) {
        columns[i] = row - Math.min(row, (int) Math.pow(row + 1.0, random.nextDouble()));
      }
    }
    double bound = 1.0 / Math.max(1, entriesPerRow);
    double[] values = random.doubles(columns.length, -bound, bound).toArray();
    return new LowerTriangle(random.doubles(size, 1, 2).toArray(), starts, columns, values);
  }

  /** The number of rows. */
  public int size() {
    return diagonal.length;
  }

  /** The number of entries, the diagonal's included. */
  public long entries() {
    return (long) values.length + size();
  }

  /** The number of a row's entries below the diagonal. */
  int entries(int row) {
    return starts[row + 1] - starts[row];
  }

  /** The same entries in the same order, and so the same plan. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof LowerTriangle that
        && Arrays.equals(starts, that.starts)
        && Arrays.equals(columns, that.columns)
        && Arrays.equals(diagonal, that.diagonal)
        && Arrays.equals(values, that.values);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(columns);
  }

  private static void requireLower(int size, int row, int column, double value, int base) {
    String fault;
    if (row < 0 || row >= size || column < 0 || column >= size) {
      fault = "lies outside the matrix of " + size + " x " + size;
    } else if (!Double.isFinite(value)) {
      fault = "is " + value;
    } else if (column > row && value != 0) {
      fault = "lies above the diagonal, but the matrix must be lower triangular";
    } else {
      return;
    }
    throw new InputException(
        "the entry in row %d, column %d (counting from %d) %s"
            .formatted((long) row + base, (long) column + base, base, fault));
  }

  private static LowerTriangle compress(
      double[] diagonal, int[] rows, int[] columns, double[] values) {
    int[] starts = new int[diagonal.length + 1];
    for (int i = 0; i < values.length; i++) {
      starts[rows[i] + 1] += columns[i] < rows[i] && values[i] != 0 ? 1 : 0;
    }
    for (int row = 0; row < diagonal.length; row++) {
      starts[row + 1] += starts[row];
    }
    int[] next = Arrays.copyOf(starts, diagonal.length);
    int[] rowColumns = new int[starts[diagonal.length]];
    double[] rowValues = new double[rowColumns.length];
    for (int i = 0; i < values.length; i++) {
      if (columns[i] < rows[i] && values[i] != 0) {
        rowColumns[next[rows[i]]] = columns[i];
        rowValues[next[rows[i]]++] = values[i];
      }
    }
    return new LowerTriangle(diagonal, starts, rowColumns, rowValues);
  }
}
