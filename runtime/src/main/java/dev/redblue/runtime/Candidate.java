package dev.redblue.runtime;

import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.Scheduler;
import java.util.Objects;

/**
 * One way to run a computation, such as one tile size, for {@link RedBlue#planFastest}.
 *
 * @param graph its tasks
 * @param scheduler finds their strategy, unless the plan's options name another
 * @param fastMemory the bytes of each worker's buffer, unless the plan's options name them
 */
public record Candidate(TaskGraph graph, Scheduler scheduler, long fastMemory) {
  /** Refuses a negative fast memory. */
  public Candidate {
    Objects.requireNonNull(graph, "a candidate needs a graph");
    Objects.requireNonNull(scheduler, "a candidate needs a scheduler");
    if (fastMemory < 0) {
      throw new InputException("fast memory cannot be negative: " + fastMemory);
    }
  }
}
