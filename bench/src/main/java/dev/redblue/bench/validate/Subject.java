package dev.redblue.bench.validate;

import dev.redblue.kernels.support.Workload;
import dev.redblue.kernels.support.WorkloadPlan;
import dev.redblue.kernels.support.Workloads;
import dev.redblue.runtime.Candidate;
import dev.redblue.runtime.PlanOptions;
import dev.redblue.runtime.RedBlue;
import dev.redblue.runtime.TaskGraph;
import dev.redblue.runtime.Transfer;
import dev.redblue.scheduler.Scheduler;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.OptionalInt;
import java.util.SplittableRandom;

/**
 * A graph with its data, ready to be planned in several ways.
 *
 * @param own the scheduler that comes with it
 * @param usualMemory the bytes of fast memory that it takes unasked
 */
record Subject(TaskGraph graph, Scheduler own, long usualMemory, Transfer feed) {
  static final long SEED = 1;

  /** A workload on random data, cut in the way that it likes best under some options. */
  static Subject of(Workload workload, PlanOptions options, OptionalInt tile) {
    List<MemorySegment> operands =
        workload.operandLengths().stream()
            .map(length -> MemorySegment.ofArray(new double[Math.toIntExact(length)]))
            .toList();
    workload.randomize(SEED, operands);
    try (RedBlue runtime = RedBlue.open()) {
      // Only the tiling is kept, and naming any costs spares the measuring of real ones.
      WorkloadPlan planned = Workloads.likeliest(runtime, workload, options.withCosts(1, 0), tile);
      Candidate tiling = planned.plan().candidate();
      return new Subject(
          tiling.graph(), tiling.scheduler(), tiling.fastMemory(), planned.feed(operands));
    }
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
