package dev.redblue.kernels;

import dev.redblue.kernels.internal.OneCall;
import dev.redblue.kernels.internal.stencil.StencilWorkload;
import dev.redblue.runtime.Measurement;
import dev.redblue.runtime.PlanOptions;
import dev.redblue.runtime.RedBlue;

/**
 * Steps of Jacobi's iteration on a row-major grid. In each, an inner element becomes {@code 0.25 *
 * ((above + below) + (left + right))} of the step before, bit for bit, and the outermost rows and
 * columns keep their values. A side below 1, a negative number of steps or an array of the wrong
 * length is refused with an {@link dev.redblue.scheduler.InputException}.
 */
public final class Stencil extends PlannedWorkload {
  private Stencil(RedBlue runtime, PlanOptions options, StencilWorkload workload) {
    super(runtime, options, workload);
  }

  /** Returns the grid after so many steps. */
  public static double[] jacobi(double[] grid, int rows, int columns, int steps) {
    return OneCall.SHARED.run(new StencilWorkload(rows, columns, steps), grid);
  }

  /** Plans the steps for grids of one shape. */
  public static Stencil plan(RedBlue runtime, int rows, int columns, int steps) {
    return plan(runtime, rows, columns, steps, PlanOptions.defaults());
  }

  /** The same, with options. A scheduler among them takes the place of the stencil's own. */
  public static Stencil plan(
      RedBlue runtime, int rows, int columns, int steps, PlanOptions options) {
    return new Stencil(runtime, options, new StencilWorkload(rows, columns, steps));
  }

  /** Writes the grid after the steps into the result, which must be another array. */
  public Measurement run(double[] grid, double[] result) {
    return runInto(result, grid);
  }
}
