package dev.redblue.kernels.internal.phases;

import dev.redblue.scheduler.Move;
import dev.redblue.scheduler.Strategy;
import dev.redblue.scheduler.support.IntList;

/**
 * What one shade computes in one superstep.
 *
 * @param preparation the evictions and loads that end the superstep before
 * @param work the computes, and the saves of what others need
 */
record Batch(Moves preparation, Moves work) {
  /** One shade's moves, in order. */
  static final class Moves {
    private static final Move[] KINDS = Move.values();

    private final IntList kindsAndNodes = new IntList();

    void add(Move move, int node) {
      kindsAndNodes.add(move.ordinal());
      kindsAndNodes.add(node);
    }

    void appendTo(Strategy.Builder strategy, int shade) {
      for (int i = 0; i < kindsAndNodes.size(); i += 2) {
        strategy.add(shade, KINDS[kindsAndNodes.get(i)], kindsAndNodes.get(i + 1), 0);
      }
    }
  }
}
