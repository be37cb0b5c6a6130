package dev.redblue.scheduler.internal.exact;

import static dev.redblue.scheduler.internal.exact.StateSpace.BLUE;
import static dev.redblue.scheduler.internal.exact.StateSpace.COMPUTING;
import static dev.redblue.scheduler.internal.exact.StateSpace.LOADING;
import static dev.redblue.scheduler.internal.exact.StateSpace.MOST;
import static dev.redblue.scheduler.internal.exact.StateSpace.PHASE;
import static dev.redblue.scheduler.internal.exact.StateSpace.SAVING;
import static dev.redblue.scheduler.internal.exact.StateSpace.SPENT;
import static dev.redblue.scheduler.internal.exact.StateSpace.TURN;
import static dev.redblue.scheduler.internal.exact.StateSpace.USED_UP;

import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.Problem;
import dev.redblue.scheduler.Rules;

/** A lower bound on what it costs to finish from a configuration. */
final class AdmissibleHeuristic {
  private final Problem problem;
  private final Graph graph;
  private final StateSpace game;
  private final NodeSets sets;
  private final int[] order;
  private final long[] pathFrom;

  AdmissibleHeuristic(Problem problem, StateSpace game) {
    this.problem = problem;
    this.game = game;
    graph = problem.graph();
    sets = game.sets;
    order = graph.topologicalOrder();
    pathFrom = new long[graph.nodes()];
  }

  /** Infinite if a value that is needed is lost for good. */
  double of(long[] state) {
    long red = game.red(state);
    long pebbled = red | state[BLUE];
    long needed = sets.sinks;
    long work = 0;
    long path = 0;
    for (int i = order.length - 1; i >= 0; i--) {
      int node = order[i];
      pathFrom[node] = 0;
      if ((needed & ~pebbled & (1L << node)) != 0) {
        needed |= sets.inputs[node];
        work += graph.work(node);
        for (int j = 0; j < graph.outDegree(node); j++) {
          pathFrom[node] = Math.max(pathFrom[node], pathFrom[graph.consumer(node, j)]);
        }
        pathFrom[node] += graph.work(node);
        path = Math.max(path, pathFrom[node]);
      }
    }
    if ((needed & ~pebbled & state[USED_UP]) != 0) {
      return Double.POSITIVE_INFINITY;
    }
    boolean computing = state[PHASE] == COMPUTING;
    long computes = Math.max(shared(state, COMPUTING, work), path - (computing ? state[MOST] : 0));
    long loads = sets.traffic(needed & state[BLUE] & ~red & sets.once & ~sets.sinks);
    boolean barrier = computing ? loads > 0 : (needed & ~pebbled) != 0;
    return (double) computes
        + problem.machine().g() * (double) transfers(state, loads)
        + (barrier ? game.latency : 0);
  }

  private long transfers(long[] state, long loads) {
    boolean mustSave = problem.rules().sinks() == Rules.Sinks.SAVE;
    long saves = mustSave ? sets.traffic(sets.sinks & ~state[BLUE]) : 0;
    if (game.direct) {
      return Math.max(0, Math.max(loads, saves) - (state[PHASE] == COMPUTING ? 0 : state[MOST]));
    }
    return shared(state, LOADING, loads) + shared(state, SAVING, saves);
  }

  /** The shades' share of an amount, less what fits under the maximum of the open phase. */
  private long shared(long[] state, int phase, long amount) {
    long waiting = game.shades - state[TURN];
    if (state[PHASE] != phase) {
      return Math.ceilDiv(amount, game.shades);
    }
    if (state[MOST] > (amount + state[SPENT]) / waiting) {
      return 0;
    }
    return Math.ceilDiv(amount + state[SPENT] - waiting * state[MOST], game.shades);
  }
}
