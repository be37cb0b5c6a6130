package dev.redblue.kernels.internal;

import dev.redblue.kernels.internal.lowering.ProgramPlan;
import dev.redblue.kernels.support.Rescaling;
import dev.redblue.kernels.support.Workload;
import dev.redblue.kernels.support.WorkloadPlan;
import dev.redblue.kernels.support.Workloads;
import dev.redblue.runtime.Measurement;
import dev.redblue.runtime.RedBlue;
import dev.redblue.runtime.Settings;
import dev.redblue.scheduler.InputException;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;

/** Runs workloads on plain arrays. */
public final class ArrayRuns {
  private static final int LONGEST_ARRAY = Integer.MAX_VALUE - 8;

  private ArrayRuns() {}

  /** Plans without measuring, runs once, and leaves no thread or memory behind. */
  public static double[] once(Workload workload, double[]... operands) {
    requireOperands(workload, operands);
    if (workload.resultLength() > LONGEST_ARRAY) {
      throw new InputException("the " + workload.describe() + " is too large for an array");
    }
    double[] result = new double[(int) workload.resultLength()];
    // Calls from several threads would all pin their workers to the same CPUs.
    try (RedBlue runtime = RedBlue.open(Settings.defaults().withPinning(false))) {
      WorkloadPlan planned =
          Workloads.likeliest(runtime, workload, ProgramPlan.UNMEASURED, OptionalInt.empty());
      run(workload, planned, result, operands);
    }
    return result;
  }

  /** Checks the arrays, and runs a plan on them. */
  public static Measurement run(
      Workload workload, WorkloadPlan planned, double[] result, double[]... operands) {
    requireOperands(workload, operands);
    requireLength(workload, "the result", workload.resultLength(), result);
    if (Arrays.asList(operands).contains(result)) {
      throw new InputException(
          "the " + workload.describe() + " cannot write its result over an operand");
    }
    List<MemorySegment> segments = Arrays.stream(operands).map(MemorySegment::ofArray).toList();
    return Rescaling.run(workload, planned, segments, MemorySegment.ofArray(result));
  }

  private static void requireOperands(Workload workload, double[]... operands) {
    for (int i = 0; i < operands.length; i++) {
      String role = operands.length == 1 ? "the input" : "operand " + (i + 1);
      requireLength(workload, role, workload.operandLengths().get(i), operands[i]);
    }
  }

  private static void requireLength(Workload workload, String role, long length, double[] array) {
    if (array.length != length) {
      throw new InputException(
          "%s of the %s must have %d elements, not %d"
              .formatted(role, workload.describe(), length, array.length));
    }
  }
}
