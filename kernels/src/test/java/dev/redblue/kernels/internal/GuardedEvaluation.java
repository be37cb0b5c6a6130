package dev.redblue.kernels.internal;

import dev.redblue.kernels.support.Verdict;
import dev.redblue.kernels.support.Workload;
import dev.redblue.runtime.Node;
import dev.redblue.runtime.RawKernel;
import dev.redblue.runtime.Transfer;
import dev.redblue.runtime.support.KernelCalls;
import dev.redblue.runtime.support.Lines;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Evaluates a tiling node by node without the runtime. Every value lies between lines of NaN, as do
 * the stale output and scratch, so a stray read spoils the result and a stray write is seen.
 */
public final class GuardedEvaluation {
  private static final int GUARD = 2 * Lines.DOUBLES;
  private static final double POISON = Double.longBitsToDouble(0x7ff8_dead_beef_0001L);

  private GuardedEvaluation() {}

  /** 0 leaves the fast memory or the tile open. */
  public static Tiling.Request request(int shades, long fastMemory, int tile) {
    return new Tiling.Request(shades, fastMemory, tile);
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

  /** The result of a tiling. */
  public static double[] result(Workload workload, Tiling tiling, double[]... operands) {
    double[] result = new double[Math.toIntExact(workload.resultLength())];
    Arrays.fill(result, POISON);
    Transfer feed = tiling.feed(Arrays.stream(operands).map(MemorySegment::ofArray).toList());
    Transfer drain = tiling.drain(MemorySegment.ofArray(result));
    List<Node> nodes = tiling.graph().nodes();
    Set<Node> read = new HashSet<>();
    nodes.forEach(node -> read.addAll(node.inputs()));
    double[][] values = new double[nodes.size()][];
    for (Node node : nodes) {
      values[node.id()] = node.kernel().isEmpty() ? fed(node, feed) : computed(node, values);
      if (!read.contains(node)) {
        drain.copy(node.id(), values[node.id()], 0);
      }
    }
    return result;
  }

  private static double[] fed(Node node, Transfer feed) {
    double[] value = poisoned(node.length());
    feed.copy(node.id(), value, 0);
    return value;
  }

  private static double[] computed(Node node, double[][] values) {
    RawKernel kernel = node.kernel().orElseThrow();
    int[] inputs = node.inputs().stream().mapToInt(Node::id).toArray();
    int length = node.length();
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
    KernelCalls.of(node, memory, GUARD, offsets).run();
    int output = GUARD + offsets[0];
    System.arraycopy(memory, GUARD, expected, GUARD, kernel.scratch());
    System.arraycopy(memory, output, expected, output, length);
    if (MemorySegment.ofArray(memory).mismatch(MemorySegment.ofArray(expected)) >= 0) {
      throw new AssertionError(node + " wrote outside its values");
    }
    return Arrays.copyOfRange(memory, output, output + length);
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
