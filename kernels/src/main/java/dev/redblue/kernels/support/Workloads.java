package dev.redblue.kernels.support;

import dev.redblue.kernels.internal.BuiltInPlan;
import dev.redblue.kernels.internal.BuiltInWorkload;
import dev.redblue.kernels.internal.dense.CholeskyWorkload;
import dev.redblue.kernels.internal.dense.ProductWorkload;
import dev.redblue.kernels.internal.fft.FftWorkload;
import dev.redblue.kernels.internal.stencil.StencilWorkload;
import dev.redblue.kernels.internal.trisolve.LowerTriangle;
import dev.redblue.kernels.internal.trisolve.TrisolveWorkload;
import dev.redblue.runtime.PlanOptions;
import dev.redblue.runtime.RedBlue;
import java.util.OptionalInt;

/** Makes and plans the built-in workloads. */
public final class Workloads {
  private Workloads() {}

  /** The product of rows x depth by depth x columns. */
  public static Workload product(int rows, int depth, int columns) {
    return new ProductWorkload(rows, depth, columns);
  }

  /** The factor of a matrix that came in doubles. */
  public static Workload cholesky(int size) {
    return new CholeskyWorkload(size);
  }

  /** The factor of a matrix whose symmetry is judged at a machine epsilon. */
  public static Workload cholesky(int size, double epsilon) {
    return new CholeskyWorkload(size, epsilon);
  }

  /** The complex transform of a grid; one row is a transform in one dimension. */
  public static Workload fft(int rows, int columns, boolean inverse) {
    return new FftWorkload(rows, columns, inverse);
  }

  /** Steps of Jacobi's iteration. */
  public static Workload stencil(int rows, int columns, int steps) {
    return new StencilWorkload(rows, columns, steps);
  }

  /** A solve with a sparse lower triangle, whose messages count rows and columns from a base. */
  public static Workload trisolve(
      int size, int[] rows, int[] columns, double[] values, int base, int sides) {
    return new TrisolveWorkload(LowerTriangle.of(size, rows, columns, values, base), sides);
  }

  /** A solve with a seeded random triangle. */
  public static Workload randomTrisolve(int size, int entriesPerRow, long seed, int sides) {
    return new TrisolveWorkload(LowerTriangle.random(size, entriesPerRow, seed), sides);
  }

  /** The plan with the best predicted time, or that of the run that is to be resumed. */
  public static WorkloadPlan fastest(
      RedBlue runtime, Workload workload, PlanOptions options, OptionalInt tile) {
    return new BuiltInPlan(runtime, (BuiltInWorkload) workload, options, tile, Integer.MAX_VALUE);
  }

  /** The plan of the workload's likeliest tiling. */
  public static WorkloadPlan likeliest(
      RedBlue runtime, Workload workload, PlanOptions options, OptionalInt tile) {
    return new BuiltInPlan(runtime, (BuiltInWorkload) workload, options, tile, 1);
  }
}
