package dev.redblue.array;

import dev.redblue.kernels.internal.trisolve.LowerTriangle;

/**
 * A constant sparse lower triangular matrix, for {@link Functions#solveTriangular}. It is
 * immutable.
 */
public final class SparseTriangle {
  final LowerTriangle matrix;

  private SparseTriangle(LowerTriangle matrix) {
    this.matrix = matrix;
  }

  /**
   * Entry i is {@code values[i]}, in row {@code rows[i]} and column {@code columns[i]}, counting
   * from 0. Entries may come in any order, and those for one place add up.
   *
   * @throws dev.redblue.scheduler.InputException if an entry lies above the diagonal, or that has a
   *     zero
   */
  public static SparseTriangle of(int size, int[] rows, int[] columns, double[] values) {
    return new SparseTriangle(LowerTriangle.of(size, rows, columns, values, 0));
  }

  /** Its rows, and its columns. */
  public int size() {
    return matrix.size();
  }
}
