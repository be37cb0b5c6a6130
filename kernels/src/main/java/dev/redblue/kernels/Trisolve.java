package dev.redblue.kernels;

import dev.redblue.kernels.internal.OneCall;
import dev.redblue.kernels.internal.trisolve.LowerTriangle;
import dev.redblue.kernels.internal.trisolve.TrisolveWorkload;
import dev.redblue.runtime.Measurement;
import dev.redblue.runtime.PlanOptions;
import dev.redblue.runtime.RedBlue;
import dev.redblue.scheduler.InputException;

/**
 * Solves L X = B for a sparse lower triangular L of size x size. Entry i of L is {@code values[i]},
 * in row {@code rows[i]} and column {@code columns[i]}, counting from 0. Entries may come in any
 * order, and those for one place add up. B and X are row-major, with a column for each right-hand
 * side. A zero on the diagonal, an entry above it or an array of the wrong length is refused with
 * an {@link InputException}.
 */
public final class Trisolve extends PlannedWorkload {
  private Trisolve(RedBlue runtime, PlanOptions options, TrisolveWorkload workload) {
    super(runtime, options, workload);
  }

  /** Returns X. */
  public static double[] solve(
      int size, int[] rows, int[] columns, double[] values, double[] b, int rightHandSides) {
    return OneCall.SHARED.run(workload(size, rows, columns, values, rightHandSides), b);
  }

  /** Plans solves with a copy of the matrix. */
  public static Trisolve plan(
      RedBlue runtime, int size, int[] rows, int[] columns, double[] values, int rightHandSides) {
    return plan(runtime, size, rows, columns, values, rightHandSides, PlanOptions.defaults());
  }

  /** The same, with options. A scheduler among them takes the place of the solve's own. */
  public static Trisolve plan(
      RedBlue runtime,
      int size,
      int[] rows,
      int[] columns,
      double[] values,
      int rightHandSides,
      PlanOptions options) {
    return new Trisolve(runtime, options, workload(size, rows, columns, values, rightHandSides));
  }

  /** Writes the solution into X, which must be another array than B. */
  public Measurement run(double[] b, double[] x) {
    return runInto(x, b);
  }

  private static TrisolveWorkload workload(
      int size, int[] rows, int[] columns, double[] values, int rightHandSides) {
    return new TrisolveWorkload(LowerTriangle.of(size, rows, columns, values, 0), rightHandSides);
  }
}
