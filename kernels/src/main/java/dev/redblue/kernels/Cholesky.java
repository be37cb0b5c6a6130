package dev.redblue.kernels;

import dev.redblue.kernels.internal.OneCall;
import dev.redblue.kernels.internal.dense.CholeskyWorkload;
import dev.redblue.runtime.Measurement;
import dev.redblue.runtime.PlanOptions;
import dev.redblue.runtime.RedBlue;

/**
 * The lower triangle L for which {@code L * transpose(L)} is A. Both are whole row-major matrices,
 * L with zeros above its diagonal. An A that is not finite, symmetric and positive definite is
 * refused with an {@link dev.redblue.scheduler.InputException} that names the place.
 */
public final class Cholesky extends PlannedWorkload {
  private Cholesky(RedBlue runtime, PlanOptions options, CholeskyWorkload workload) {
    super(runtime, options, workload);
  }

  /** Returns L for an A of size x size. */
  public static double[] factor(double[] a, int size) {
    return OneCall.SHARED.run(new CholeskyWorkload(size), a);
  }

  /** Plans factorisations of one size. */
  public static Cholesky plan(RedBlue runtime, int size) {
    return plan(runtime, size, PlanOptions.defaults());
  }

  /** The same, with options. A scheduler among them takes the place of the factorisation's own. */
  public static Cholesky plan(RedBlue runtime, int size, PlanOptions options) {
    return new Cholesky(runtime, options, new CholeskyWorkload(size));
  }

  /** Writes the factor of A into L, which must be another array. */
  public Measurement run(double[] a, double[] l) {
    return runInto(l, a);
  }
}
