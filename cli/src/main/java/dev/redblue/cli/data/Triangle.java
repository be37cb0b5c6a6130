package dev.redblue.cli.data;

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

  /** The solve with it. A matrix that is singular or not lower triangular is refused. */
  public Workload trisolve(int sides) {
    try {
      return Workloads.trisolve(size, rows, columns, values, 1, sides);
    } catch (InputException e) {
      throw new InputException(file + ": " + e.getMessage(), e);
    }
  }
}
