package dev.redblue.kernels.internal;

import dev.redblue.kernels.support.Rescaling;
import dev.redblue.kernels.support.Workload;
import dev.redblue.kernels.support.WorkloadPlan;
import dev.redblue.runtime.Measurement;
import dev.redblue.runtime.Plan;
import dev.redblue.scheduler.InputException;
import java.lang.foreign.MemorySegment;
import java.util.List;

/** Runs a workload's plan on plain arrays. */
public final class ArrayRuns {
  private final Workload workload;
  private final WorkloadPlan planned;
  private final List<Long> lengths;

  /** Closing the plan stays the caller's job. */
  public ArrayRuns(Workload workload, WorkloadPlan planned) {
    this.workload = workload;
    this.planned = planned;
    lengths = workload.operandLengths();
  }

  /** The plan of its task graph. */
  public Plan plan() {
    return planned.plan();
  }

  /** Checks the arrays, and runs the plan on them. */
  @SuppressWarnings("ReferenceEquality") // It asks whether two arrays are the same memory.
  public Measurement run(double[] result, double[]... operands) {
    requireOperands(workload, lengths, operands);
    if (result.length != workload.resultLength()) {
      throw wrongLength(workload, "the result", workload.resultLength(), result);
    }
    MemorySegment[] segments = new MemorySegment[operands.length];
    for (int i = 0; i < operands.length; i++) {
      if (operands[i] == result) {
        throw new InputException(
            "the " + workload.describe() + " cannot write its result over an operand");
      }
      segments[i] = MemorySegment.ofArray(operands[i]);
    }
    return Rescaling.run(workload, planned, List.of(segments), MemorySegment.ofArray(result));
  }

  static void requireOperands(Workload workload, List<Long> lengths, double[]... operands) {
    for (int i = 0; i < operands.length; i++) {
      if (operands[i].length != lengths.get(i)) {
        String role = operands.length == 1 ? "the input" : "operand " + (i + 1);
        throw wrongLength(workload, role, lengths.get(i), operands[i]);
      }
    }
  }

  private static InputException wrongLength(
      Workload workload, String role, long length, double[] array) {
    return new InputException(
        "%s of the %s must have %d elements, not %d"
            .formatted(role, workload.describe(), length, array.length));
  }
}
