package dev.redblue.kernels.internal;

import dev.redblue.kernels.internal.lowering.ProgramPlan;
import dev.redblue.kernels.support.Workload;
import dev.redblue.kernels.support.Workloads;
import dev.redblue.runtime.Plan;
import dev.redblue.runtime.RedBlue;
import dev.redblue.runtime.Settings;
import dev.redblue.scheduler.InputException;
import java.util.LinkedHashMap;
import java.util.OptionalInt;

/** A runtime with the plans of its latest workloads. One thread at a time may use it. */
final class PlanCache implements AutoCloseable {
  static final int MOST_PLANS = 32;

  /** What plans may hold beside the latest, which is kept however large it is. */
  private static final long MOST_BYTES = Math.min(64 << 20, Runtime.getRuntime().maxMemory() / 16);

  private static final int LONGEST_ARRAY = Integer.MAX_VALUE - 8;

  /** The runtimes of several calling threads would all pin their workers to the same CPUs. */
  private final RedBlue runtime = RedBlue.open(Settings.defaults().withPinning(false));

  private final LinkedHashMap<Workload, ArrayRuns> plans = new LinkedHashMap<>(16, 0.75f, true);

  private long bytes;

  /** Runs a workload, which it plans without measuring if it has not yet. */
  double[] run(Workload workload, double[]... operands) {
    ArrayRuns runs = plans.get(workload);
    if (runs == null) {
      ArrayRuns.requireOperands(workload, workload.operandLengths(), operands);
      if (workload.resultLength() > LONGEST_ARRAY) {
        throw new InputException("the " + workload.describe() + " is too large for an array");
      }
      runs =
          new ArrayRuns(
              workload,
              Workloads.likeliest(runtime, workload, ProgramPlan.UNMEASURED, OptionalInt.empty()));
      plans.put(workload, runs);
      bytes += bytes(runs.plan());
    }
    // A plan takes its memory at its first run, so these make room for it.
    while (plans.size() > MOST_PLANS
        || (bytes > MOST_BYTES && bytes - bytes(runs.plan()) > MOST_BYTES)) {
      Plan eldest = plans.pollFirstEntry().getValue().plan();
      bytes -= bytes(eldest);
      eldest.close();
    }
    double[] result = new double[(int) workload.resultLength()];
    runs.run(result, operands);
    return result;
  }

  private static long bytes(Plan plan) {
    return plan.slowMemoryPeak() + plan.fastMemoryPeak() * plan.strategy().machine().shades();
  }

  int size() {
    return plans.size();
  }

  @Override
  public void close() {
    runtime.close();
  }
}
