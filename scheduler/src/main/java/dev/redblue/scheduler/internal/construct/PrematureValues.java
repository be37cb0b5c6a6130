package dev.redblue.scheduler.internal.construct;

import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.Move;
import dev.redblue.scheduler.Problem;
import dev.redblue.scheduler.Strategy;
import java.util.BitSet;

/**
 * Counts the values that wait in slow memory though they could have been made when needed: those
 * with one reader that depend on no data but other such values. The cost does not see them.
 */
public final class PrematureValues {
  private final BitSet couldWait = new BitSet();
  private final int harmless;

  /** Finds the values that count. */
  public PrematureValues(Problem problem) {
    Graph graph = problem.graph();
    for (int node : graph.topologicalOrder()) {
      boolean could = graph.outDegree(node) == 1 && !problem.isLoaded(node);
      for (int i = 0; could && i < graph.inDegree(node); i++) {
        could = couldWait.get(graph.input(node, i)) || graph.size(graph.input(node, i)) == 0;
      }
      if (could) {
        couldWait.set(node);
      }
    }
    harmless = (int) Math.min(graph.nodes(), 2 * UnreadValues.limit(problem));
  }

  /** A number of them that is no cause for concern. */
  public int harmless() {
    return harmless;
  }

  /** The most that a strategy has saved and not yet loaded, or 0 if there are too few to matter. */
  public int peak(Strategy strategy) {
    if (couldWait.cardinality() <= harmless) {
      return 0;
    }
    int waiting = 0;
    int peak = 0;
    for (int index = 0; index < strategy.moves(); index++) {
      if (couldWait.get(strategy.node(index))) {
        waiting += strategy.move(index) == Move.SAVE ? 1 : 0;
        waiting -= strategy.move(index) == Move.LOAD ? 1 : 0;
        peak = Math.max(peak, waiting);
      }
    }
    return peak;
  }
}
