package dev.redblue.kernels;

import dev.redblue.kernels.internal.OneCall;
import dev.redblue.kernels.internal.dense.ProductWorkload;
import dev.redblue.runtime.Measurement;
import dev.redblue.runtime.PlanOptions;
import dev.redblue.runtime.RedBlue;

/**
 * The matrix product C = A B on row-major arrays: A is rows x depth, B is depth x columns, and C is
 * rows x columns. A size below 1 or an array of the wrong length is refused with an {@link
 * dev.redblue.scheduler.InputException}.
 */
public final class Product extends PlannedWorkload {
  private Product(RedBlue runtime, PlanOptions options, ProductWorkload workload) {
    super(runtime, options, workload);
  }

  /** Returns A B. */
  public static double[] multiply(double[] a, double[] b, int rows, int depth, int columns) {
    return OneCall.SHARED.run(new ProductWorkload(rows, depth, columns), a, b);
  }

  /** Plans products of one shape. */
  public static Product plan(RedBlue runtime, int rows, int depth, int columns) {
    return plan(runtime, rows, depth, columns, PlanOptions.defaults());
  }

  /** The same, with options. A scheduler among them takes the place of the product's own. */
  public static Product plan(
      RedBlue runtime, int rows, int depth, int columns, PlanOptions options) {
    return new Product(runtime, options, new ProductWorkload(rows, depth, columns));
  }

  /** Writes A B into C, which must be another array than either. */
  public Measurement run(double[] a, double[] b, double[] c) {
    return runInto(c, a, b);
  }
}
