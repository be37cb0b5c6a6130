package dev.redblue.runtime.internal.checkpoint;

import dev.redblue.runtime.internal.compile.CheckedStrategy;
import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.Move;
import dev.redblue.scheduler.Strategy;
import dev.redblue.scheduler.support.IntList;

/** Chooses where checkpoints stand. A stored checkpoint counts on the same choice when resumed. */
public final class CheckpointSpacing {
  private CheckpointSpacing() {}

  /** The supersteps before which a run stops, so that it falls into so many even stretches. */
  public static int[] choose(Graph graph, CheckedStrategy checked, int stretches) {
    if (stretches <= 1) {
      return new int[0];
    }
    Strategy strategy = checked.strategy();
    double[] before = new double[strategy.supersteps() + 1];
    for (int superstep = 0; superstep < strategy.supersteps(); superstep++) {
      before[superstep + 1] = before[superstep] + 1;
      for (int move = strategy.start(superstep); move < strategy.start(superstep + 1); move++) {
        if (strategy.move(move) == Move.COMPUTE) {
          before[superstep + 1] += (double) graph.work(strategy.node(move));
        }
      }
    }
    double share = before[strategy.supersteps()] / stretches;
    IntList chosen = new IntList();
    for (int superstep = 1; superstep < strategy.supersteps(); superstep++) {
      if (Math.floor(before[superstep] / share) > Math.floor(before[superstep - 1] / share)) {
        chosen.add(superstep);
      }
    }
    return chosen.toArray();
  }
}
