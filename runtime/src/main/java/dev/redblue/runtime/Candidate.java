package dev.redblue.runtime;

import dev.redblue.scheduler.Scheduler;

/**
 * One way to run a computation, such as one tile size, for {@link RedBlue#planFastest}.
 *
 * @param graph its tasks
 * @param scheduler finds their strategy, unless the plan's options name another
 * @param fastMemory the bytes of each worker's buffer, unless the plan's options name them
 */
public record Candidate(TaskGraph graph, Scheduler scheduler, long fastMemory) {}
