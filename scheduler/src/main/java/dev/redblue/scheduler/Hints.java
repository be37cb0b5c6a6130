package dev.redblue.scheduler;

import dev.redblue.scheduler.internal.construct.DirectSending;
import dev.redblue.scheduler.internal.hints.Assignment;
import dev.redblue.scheduler.internal.hints.MoveBuilder;

/**
 * A scheduler that is told who computes what and in which order, and adds the loads, saves and
 * deletes. Its strategy is valid for every k and r. Not for use from several threads while hints
 * are added.
 *
 * <p>Phases follow each other, with a barrier between them. A node may read sources, nodes of
 * earlier phases, and earlier nodes of its own shade. A shade keeps what it has room for, and
 * evicts the value that it needs farthest ahead. No node is computed twice.
 */
public final class Hints implements Scheduler {
  private final Assignment assignment = new Assignment();
  private long window = Long.MAX_VALUE;

  /** Starts with no hints. */
  public Hints() {}

  /**
   * Has a shade compute nodes in a phase, after those that it already has there. Every node that is
   * computed needs one such hint. Phases and shades count from 0, and shades wrap around at k.
   */
  public Hints add(int phase, int shade, int... nodes) {
    if (phase < 0 || shade < 0) {
      throw new InputException("there is no phase %d or no shade %d".formatted(phase, shade));
    }
    for (int node : nodes) {
      assignment.add(phase, shade, node);
    }
    return this;
  }

  /**
   * Ends a superstep once a shade has moved about so much, so that what it loads is still in the
   * cache when it is read. By default a superstep takes as much as r allows.
   */
  public Hints window(long traffic) {
    if (traffic < 0) {
      throw new InputException("a window cannot be negative: " + traffic);
    }
    window = traffic;
    return this;
  }

  /**
   * {@inheritDoc}
   *
   * @throws InputException if a node has no hint or two, or comes before one that it reads
   */
  @Override
  public Strategy schedule(Problem problem) {
    Problem throughMemory = DirectSending.throughMemory(problem);
    return DirectSending.adapt(problem, MoveBuilder.build(throughMemory, assignment, window));
  }
}
