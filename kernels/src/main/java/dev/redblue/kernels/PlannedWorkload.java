package dev.redblue.kernels;

import dev.redblue.kernels.internal.ArrayRuns;
import dev.redblue.kernels.support.Workload;
import dev.redblue.kernels.support.Workloads;
import dev.redblue.runtime.Measurement;
import dev.redblue.runtime.Plan;
import dev.redblue.runtime.PlanOptions;
import dev.redblue.runtime.RedBlue;
import java.util.OptionalInt;

/**
 * A built-in workload of one shape, planned once to run on any number of arrays. It keeps its
 * memory until it or its runtime is closed. Any thread may use it, and runs take turns.
 */
public abstract class PlannedWorkload implements AutoCloseable {
  private final ArrayRuns planned;

  PlannedWorkload(RedBlue runtime, PlanOptions options, Workload workload) {
    planned =
        new ArrayRuns(workload, Workloads.fastest(runtime, workload, options, OptionalInt.empty()));
  }

  /**
   * The predicted time of a warm run with its inputs in slow memory. Copying from and to the arrays
   * comes on top.
   */
  public final double predictedSeconds() {
    return planned.plan().predictedSeconds();
  }

  /** The predicted time of a warm run from your arrays to your arrays. */
  public final double predictedEndToEndSeconds() {
    return planned.plan().predictedEndToEndSeconds();
  }

  /** The plan behind it, for its strategy, its memory and its prediction in detail. */
  public final Plan plan() {
    return planned.plan();
  }

  /** Ends any run, and frees the plan's memory. */
  @Override
  public final void close() {
    planned.plan().close();
  }

  final Measurement runInto(double[] result, double[]... operands) {
    return planned.run(result, operands);
  }
}
