package dev.redblue.cli.data;

import dev.redblue.array.SparseTriangle;
import dev.redblue.kernels.support.Workload;
import dev.redblue.kernels.support.Workloads;
import dev.redblue.scheduler.InputException;
import java.nio.file.Path;

/** The entries of a file's square matrix, which is meant to be lower triangular. */
public final class Triangle {
  private final Path file;
  private final int size;
  private final int[] rows;
  private final int[] columns;
  private final double[] values;

  Triangle(Path file, int size, int[] rows, int[] columns, double[] values) {
    this.file = file;
    this.size = size;
    this.rows = rows;
    this.columns = columns;
    this.values = values;
  }

  /** Its rows, and its columns. */
  public int size() {
    return size;
  }

  /** The number of entries in the file. */
  public int entries() {
    return values.length;
  }

  /** The row of an entry, from 0. */
  public int row(int entry) {
    return rows[entry];
  }

  /** The column of an entry, from 0. */
  public int column(int entry) {
    return columns[entry];
  }

  /** The value of an entry. Those for one place add up. */
  public double value(int entry) {
    return values[entry];
  }

  /** The solve with it. A matrix that is singular or not lower triangular is refused. */
  public Workload trisolve(int sides) {
    try {
      return Workloads.trisolve(size, rows, columns, values, 1, sides);
    } catch (InputException e) {
      throw new InputException(file + ": " + e.getMessage(), e);
    }
  }

  /** The matrix for an array program, with the same refusals. */
  public SparseTriangle matrix() {
    try {
      return SparseTriangle.of(size, rows, columns, values);
    } catch (InputException fromZero) {
      // This refuses it too, but counts rows from 1, as files do.
      trisolve(1);
      throw fromZero;
    }
  }
}
