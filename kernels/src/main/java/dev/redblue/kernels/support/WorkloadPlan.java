package dev.redblue.kernels.support;

import dev.redblue.runtime.Plan;
import dev.redblue.runtime.Transfer;
import java.lang.foreign.MemorySegment;
import java.util.List;

/** A workload's plan, with the transfers that fit it. Close the plan when done. */
public interface WorkloadPlan {
  /** The plan of its task graph. */
  Plan plan();

  /** The tile size, as the user would name it. */
  int tile();

  /** Writes the graph's inputs from the operands. */
  Transfer feed(List<MemorySegment> operands);

  /** Writes the whole result from the graph's outputs, whatever the segment held before. */
  Transfer drain(MemorySegment result);
}
