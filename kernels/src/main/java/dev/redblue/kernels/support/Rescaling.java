package dev.redblue.kernels.support;

import dev.redblue.kernels.internal.Vectors;
import dev.redblue.runtime.Measurement;
import dev.redblue.runtime.Node;
import dev.redblue.runtime.Transfer;
import dev.redblue.runtime.support.Paging;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.LongFunction;

/**
 * Gives a workload its {@linkplain Workload#headroom headroom}: a huge operand is divided by a
 * power of two, and the result multiplied by it. A fixed factor in the kernels would cost tiny
 * operands their digits instead.
 *
 * @param exponent the power, which is 0 for all but huge operands
 */
public record Rescaling(int exponent) {
  /** The least rescaling with which nothing but the result itself can overflow. */
  public static Rescaling of(Workload workload, List<MemorySegment> operands) {
    if (workload.headroom() == 0) {
      return new Rescaling(0);
    }
    double largest = largest(operands.getFirst());
    int excess = Math.getExponent(largest) + workload.headroom() - Double.MAX_EXPONENT;
    return new Rescaling(Double.isFinite(largest) ? Math.max(0, excess) : 0);
  }

  /**
   * Runs a plan on operands in the heap, and again with rescaling if it overflowed. Watching the
   * outputs while they are in the cache spares ordinary operands a pass through memory.
   */
  public static Measurement run(
      Workload workload, WorkloadPlan planned, List<MemorySegment> operands, MemorySegment result) {
    Transfer drain = planned.drain(result);
    if (workload.headroom() == 0) {
      return planned.plan().run(planned.feed(operands), drain);
    }
    AtomicBoolean overflowed = new AtomicBoolean();
    Transfer watched = watching(drain, planned.plan().taskGraph().nodes(), overflowed);
    Measurement run = planned.plan().run(planned.feed(operands), watched);
    Rescaling rescaling = overflowed.get() ? of(workload, operands) : new Rescaling(0);
    if (rescaling.exponent > 0) {
      List<MemorySegment> smaller =
          rescaling.shrink(operands, length -> MemorySegment.ofArray(new double[(int) length]));
      run = planned.plan().run(planned.feed(smaller), drain);
      rescaling.restore(result);
    }
    return run;
  }

  /** The largest absolute value among doubles, or NaN if there is one. */
  public static double largest(MemorySegment values) {
    double largest = 0;
    for (long i = 0; i < values.byteSize() / Double.BYTES; i++) {
      largest = Math.max(largest, Math.abs(Paging.get(values, i)));
    }
    return largest;
  }

  /** The operands to run on: the same, or a smaller copy in so many newly allocated doubles. */
  public List<MemorySegment> shrink(
      List<MemorySegment> operands, LongFunction<MemorySegment> allocator) {
    if (exponent == 0) {
      return operands;
    }
    MemorySegment copy = allocator.apply(operands.getFirst().byteSize() / Double.BYTES);
    scale(operands.getFirst(), -exponent, copy);
    return List.of(copy);
  }

  /** Turns the result for the shrunk operands into that for the original ones. */
  public void restore(MemorySegment result) {
    if (exponent != 0) {
      scale(result, exponent, result);
    }
  }

  private static void scale(MemorySegment source, int exponent, MemorySegment target) {
    double factor = Math.scalb(1.0, exponent);
    for (long i = 0; i < source.byteSize() / Double.BYTES; i++) {
      double scaled = factor * Paging.get(source, i);
      Paging.set(target, i, scaled);
    }
  }

  private static Transfer watching(Transfer drain, List<Node> nodes, AtomicBoolean overflowed) {
    return (node, memory, offset) -> {
      if (!isFinite(memory, offset, offset + nodes.get(node).length())) {
        overflowed.set(true);
      }
      drain.copy(node, memory, offset);
    };
  }

  private static boolean isFinite(double[] memory, int from, int to) {
    return VectorPath.CHOSEN.isVector()
        ? Vectors.isFinite(memory, from, to)
        : Arrays.stream(memory, from, to).allMatch(Double::isFinite);
  }
}
