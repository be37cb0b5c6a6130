package dev.redblue.kernels.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.redblue.runtime.RawKernel;
import dev.redblue.runtime.Transfer;
import dev.redblue.runtime.internal.CallFrame;
import dev.redblue.runtime.internal.Lines;
import dev.redblue.runtime.internal.TaskTable;
import dev.redblue.scheduler.Checker;
import dev.redblue.scheduler.Machine;
import dev.redblue.scheduler.Problem;
import dev.redblue.scheduler.Rules;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.OptionalLong;

/**
 * Evaluates a tiling node by node without the runtime. Every value lies between lines of NaN, as do
 * the stale output and scratch, so a stray read spoils the result and a stray write is seen.
 */
public final class GuardedEvaluation {
  private static final int GUARD = 2 * Lines.DOUBLES;
  private static final double POISON = Double.longBitsToDouble(0x7ff8_dead_beef_0001L);

  private GuardedEvaluation() {}

  /** A request with a cache of 1 MiB; 0 leaves the fast memory or the tile open. */
  public static TilingRequest request(int shades, long fastMemory, int tile) {
    return new TilingRequest(
        shades,
        fastMemory == 0 ? OptionalLong.empty() : OptionalLong.of(fastMemory),
        tile == 0 ? OptionalInt.empty() : OptionalInt.of(tile),
        1 << 20);
  }

  /** The workload's one operand, at random. */
  public static double[] operand(Workload workload) {
    double[] operand = new double[Math.toIntExact(workload.operandLengths().getFirst())];
    workload.randomize(operand.length, List.of(MemorySegment.ofArray(operand)));
    return operand;
  }

  /** Whether the workload accepts a result. */
  public static boolean verifies(Workload workload, double[] operand, double[] result) {
    return workload.verify(List.of(MemorySegment.ofArray(operand)), MemorySegment.ofArray(result))
        == Verdict.RIGHT;
  }

  /** The result. On the way, checks the tiling's strategies at its own r and at the least. */
  public static double[] result(Workload workload, Tiling tiling, double[]... operands) {
    TaskTable tasks = TaskTable.of(tiling.graph());
    assertThat(tiling.fastMemory()).isGreaterThanOrEqualTo(tasks.leastFastMemory());
    long own = tiling.fastMemory() / Lines.BYTES - tasks.scratchLines();
    checkStrategy(tiling, tasks, new Machine(2, own, 1, 0));
    checkStrategy(tiling, tasks, new Machine(3, tasks.graph().leastMemory(), 1, 0));

    double[] result = new double[Math.toIntExact(workload.resultLength())];
    Arrays.fill(result, POISON);
    Transfer feed = tiling.feed(Arrays.stream(operands).map(MemorySegment::ofArray).toList());
    Transfer drain = tiling.drain(MemorySegment.ofArray(result));
    double[][] values = new double[tasks.userNodes()][];
    for (int node = 0; node < values.length; node++) {
      values[node] = tasks.isInput(node) ? fed(tasks, node, feed) : computed(tasks, node, values);
      if (tasks.isOutput(node)) {
        drain.copy(node, values[node], 0);
      }
    }
    return result;
  }

  private static void checkStrategy(Tiling tiling, TaskTable tasks, Machine machine) {
    Problem problem = new Problem(tasks.graph(), machine, Rules.WORKLOAD);
    Checker.check(tasks.graph(), tiling.scheduler().schedule(problem));
  }

  private static double[] fed(TaskTable tasks, int node, Transfer feed) {
    double[] value = poisoned(tasks.lengths()[node]);
    feed.copy(node, value, 0);
    return value;
  }

  private static double[] computed(TaskTable tasks, int node, double[][] values) {
    RawKernel kernel = tasks.kernel(node);
    int[] inputs = tasks.arguments()[node];
    int length = tasks.lengths()[node];
    int[] offsets = new int[inputs.length + 1];
    offsets[0] = room(kernel.scratch());
    int end = offsets[0] + room(length);
    for (int i = 0; i < inputs.length; i++) {
      offsets[i + 1] = i == kernel.updates() ? offsets[0] : end;
      end += room(values[inputs[i]].length);
    }
    double[] memory = poisoned(GUARD + end);
    for (int i = 0; i < inputs.length; i++) {
      double[] input = values[inputs[i]];
      System.arraycopy(input, 0, memory, GUARD + offsets[i + 1], input.length);
    }
    double[] expected = memory.clone();
    CallFrame frame = new CallFrame(memory, tasks.lengths());
    frame.rebase(GUARD);
    frame.aim(node, inputs, offsets, 0);
    kernel.compute(frame);
    System.arraycopy(memory, GUARD, expected, GUARD, kernel.scratch());
    System.arraycopy(memory, frame.output(), expected, frame.output(), length);
    if (MemorySegment.ofArray(memory).mismatch(MemorySegment.ofArray(expected)) >= 0) {
      throw new AssertionError(tasks.graph().name(node) + " wrote outside its values");
    }
    return Arrays.copyOfRange(memory, frame.output(), frame.output() + length);
  }

  private static int room(int length) {
    return Lines.of(length) * Lines.DOUBLES + GUARD;
  }

  private static double[] poisoned(int length) {
    double[] values = new double[length];
    Arrays.fill(values, POISON);
    return values;
  }
}
