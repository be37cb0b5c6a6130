package dev.redblue.bench.validate;

import dev.redblue.kernels.internal.Tiling;
import dev.redblue.kernels.internal.TilingRequest;
import dev.redblue.kernels.support.Workload;
import dev.redblue.runtime.TaskGraph;
import dev.redblue.runtime.Transfer;
import dev.redblue.scheduler.Scheduler;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.SplittableRandom;

/**
 * A graph with its data, ready to be planned in several ways.
 *
 * @param own the scheduler that comes with it
 * @param usualMemory the bytes of fast memory that it takes unasked
 */
record Subject(TaskGraph graph, Scheduler own, long usualMemory, Transfer feed) {
  static final long SEED = 1;

  /** A workload on random data, cut in the way that it likes best. */
  static Subject of(Workload workload, TilingRequest request) {
    Tiling tiling = workload.tilings(request).getFirst();
    List<MemorySegment> operands =
        workload.operandLengths().stream()
            .map(length -> MemorySegment.ofArray(new double[Math.toIntExact(length)]))
            .toList();
    workload.randomize(SEED, operands);
    return new Subject(
        tiling.graph(), tiling.scheduler(), tiling.fastMemory(), tiling.feed(operands));
  }

  /** A graph whose inputs may be any numbers. */
  static Subject of(TaskGraph graph, Scheduler own, long usualMemory) {
    Transfer feed =
        (node, memory, offset) -> {
          SplittableRandom random = new SplittableRandom(SEED + node);
          for (int i = 0; i < graph.nodes().get(node).length(); i++) {
            memory[offset + i] = random.nextDouble();
          }
        };
    return new Subject(graph, own, Math.max(usualMemory, graph.leastFastMemory()), feed);
  }
}
