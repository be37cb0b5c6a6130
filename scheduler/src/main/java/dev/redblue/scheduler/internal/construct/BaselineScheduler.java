package dev.redblue.scheduler.internal.construct;

import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.Move;
import dev.redblue.scheduler.Problem;
import dev.redblue.scheduler.Strategy;
import dev.redblue.scheduler.internal.StrategyDraft;

/** The strategy of the paper's Lemma 1: for each node, load its inputs, compute, save, forget. */
public final class BaselineScheduler {
  private BaselineScheduler() {}

  /** A strategy on one shade that passes every value through slow memory. */
  public static Strategy schedule(Problem problem) {
    Graph graph = problem.graph();
    StrategyDraft draft = new StrategyDraft(problem);
    int superstep = 0;
    for (int node : TopologicalOrders.depthFirst(problem)) {
      for (int i = 0; i < graph.inDegree(node); i++) {
        draft.add(superstep, 0, Move.LOAD, graph.input(node, i));
      }
      superstep++;
      draft.add(superstep, 0, Move.COMPUTE, node);
      draft.add(superstep, 0, Move.SAVE, node);
    }
    return draft.finish();
  }
}
