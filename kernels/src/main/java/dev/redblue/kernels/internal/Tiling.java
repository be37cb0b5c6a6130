package dev.redblue.kernels.internal;

import dev.redblue.runtime.TaskGraph;
import dev.redblue.runtime.Transfer;
import dev.redblue.scheduler.Scheduler;
import java.lang.foreign.MemorySegment;
import java.util.List;

/** A workload cut into a graph. It is cheap to make; the work starts with {@link #graph}. */
public interface Tiling {
  /** The tile size, as the user would name it. */
  int tile();

  /** The bytes of fast memory to plan for: the user's, or else what this tiling wants. */
  long fastMemory();

  /** The graph, built at the first call. Any scheduler's strategy for it gives the result. */
  TaskGraph graph();

  /** The workload's own scheduler, valid for every k and every r that fits the graph. */
  Scheduler scheduler();

  /** Writes the graph's inputs from the operands. */
  Transfer feed(List<MemorySegment> operands);

  /** Writes the whole result from the graph's outputs, whatever the segment held before. */
  Transfer drain(MemorySegment result);
}
