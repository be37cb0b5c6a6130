package dev.redblue.scheduler.internal.bounds;

import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.Problem;
import dev.redblue.scheduler.internal.CountingSort;
import dev.redblue.scheduler.internal.construct.TopologicalOrders;
import dev.redblue.scheduler.support.IntList;
import java.util.Arrays;

/**
 * Bounds the loads of any graph whose sources are loaded, by Hong and Kung's dominators.
 *
 * <p>Take u and then v on a path. The nodes between them are all first computed from the superstep
 * that first computes u to the one that first computes v. Every path from a source to them passes a
 * value that was in fast memory when that stretch began, or is loaded in it. So the stretch loads
 * at least a flow from the sources less k r, recomputation or not. The stretches between successive
 * nodes of the path share no load, and their bounds add up.
 */
public final class Dominators {
  private static final long EFFORT_PER_ITEM = 500;
  private static final long MOST_EFFORT = 12_000_000;

  private final Problem problem;
  private final Graph graph;
  private final int[] byDepth;

  /**
   * The places on the path of the last node that a node descends from, and the first it leads to.
   */
  private final int[] after;

  private final int[] before;
  private final int places;
  private final long[] capacity;
  private final int[] tried;
  private final IntList trail = new IntList();
  private long effort;

  private Dominators(Problem problem) {
    this.problem = problem;
    graph = problem.graph();
    int nodes = graph.nodes();
    int[] depth = TopologicalOrders.depths(graph);
    byDepth = CountingSort.sort(CountingSort.identity(nodes), nodes, node -> depth[node]);
    int[] path = busiestPath();
    places = path.length + 1;
    after = new int[nodes];
    before = new int[nodes];
    Arrays.fill(before, places);
    // Place 0 is the start of the strategy, and the last place its end.
    for (int i = 0; i < path.length; i++) {
      after[path[i]] = path.length - i;
      before[path[i]] = path.length - i;
    }
    for (int i = 0; i < nodes; i++) {
      int node = byDepth[i];
      int late = byDepth[nodes - 1 - i];
      for (int j = 0; j < graph.inDegree(node); j++) {
        after[node] = Math.max(after[node], after[graph.input(node, j)]);
      }
      for (int j = 0; j < graph.outDegree(late); j++) {
        before[late] = Math.min(before[late], before[graph.consumer(late, j)]);
      }
    }
    capacity = new long[nodes];
    tried = new int[nodes];
    effort = Math.min(MOST_EFFORT, EFFORT_PER_ITEM * (nodes + (long) graph.edges()));
  }

  /** The traffic that all shades load together, or 0 where this says nothing. */
  public static double loads(Problem problem) {
    Graph graph = problem.graph();
    double sources = 0;
    for (int node = 0; node < graph.nodes(); node++) {
      sources += problem.isLoaded(node) ? (double) graph.size(node) : 0;
    }
    double memory = (double) problem.machine().memory() * problem.machine().shades();
    boolean affordable = 20 * (graph.nodes() + (long) graph.edges()) < MOST_EFFORT;
    return sources > memory && affordable ? new Dominators(problem).sum(sources, memory) : 0;
  }

  /**
   * The computed nodes of a path, last first. It follows the nodes that most paths lead to, where
   * the graph mixes best.
   */
  private int[] busiestPath() {
    double[] logOfPaths = new double[graph.nodes()];
    int last = byDepth[0];
    for (int node : byDepth) {
      if (graph.inDegree(node) > 0) {
        double most = logOfPaths[busiestInput(node, logOfPaths)];
        double sum = 0;
        for (int i = 0; i < graph.inDegree(node); i++) {
          sum += StrictMath.exp(logOfPaths[graph.input(node, i)] - most);
        }
        logOfPaths[node] = most + StrictMath.log(sum);
      }
      last = logOfPaths[node] >= logOfPaths[last] ? node : last;
    }
    IntList path = new IntList();
    for (int node = last; graph.inDegree(node) > 0; node = busiestInput(node, logOfPaths)) {
      path.add(node);
    }
    return path.toArray();
  }

  private int busiestInput(int node, double[] logOfPaths) {
    int best = graph.input(node, 0);
    for (int i = 1; i < graph.inDegree(node); i++) {
      best = logOfPaths[graph.input(node, i)] > logOfPaths[best] ? graph.input(node, i) : best;
    }
    return best;
  }

  /** Cuts the path greedily, each time where the stretch loads most for its length. */
  private double sum(double sources, double memory) {
    double sum = 0;
    for (int from = 0; from < places && effort > 0; ) {
      double held = from == 0 ? 0 : memory;
      // The first stretch gains by its empty memory, which must not make it a short one.
      double rate = 0;
      double gain = 0;
      int end = places;
      for (int to = from + 1; effort > 0; to = Math.min(places, to + 1 + (to - from) / 4)) {
        double flow = flow(from, to);
        if ((flow - memory) / (to - from) > rate) {
          rate = (flow - memory) / (to - from);
          gain = flow - held;
          end = to;
        }
        if (to == places || (sources - memory) / (to - from + 1) <= rate) {
          break;
        }
      }
      sum += gain;
      from = end;
    }
    return sum;
  }

  private boolean isBetween(int node, int from, int to) {
    return after[node] >= from && before[node] <= to && !problem.isLoaded(node);
  }

  /** A blocking flow from the sources to the inputs of the nodes between two places. */
  private double flow(int from, int to) {
    effort -= graph.nodes();
    Arrays.fill(tried, 0);
    Arrays.setAll(capacity, node -> Math.min(graph.size(node), graph.traffic(node)));
    double flow = 0;
    // Sources that are read directly go first, since they block no other path.
    for (int turn = 0; turn < 2; turn++) {
      for (int node : byDepth) {
        for (int i = 0; isBetween(node, from, to) && i < graph.inDegree(node); i++, effort--) {
          int input = graph.input(node, i);
          if (!isBetween(input, from, to) && (turn == 1 || problem.isLoaded(input))) {
            flow += drain(input);
          }
        }
      }
    }
    return flow;
  }

  private double drain(int end) {
    double flow = 0;
    trail.clear();
    trail.add(end);
    while (!trail.isEmpty()) {
      effort--;
      int node = trail.get(trail.size() - 1);
      if (capacity[node] > 0 && problem.isLoaded(node)) {
        flow += (double) push();
        trail.clear();
        trail.add(end);
      } else if (capacity[node] == 0 || tried[node] == graph.inDegree(node)) {
        capacity[trail.pop()] = 0;
      } else if (capacity[graph.input(node, tried[node])] == 0) {
        tried[node]++;
      } else {
        trail.add(graph.input(node, tried[node]));
      }
    }
    return flow;
  }

  private long push() {
    long least = Long.MAX_VALUE;
    for (int i = 0; i < trail.size(); i++) {
      least = Math.min(least, capacity[trail.get(i)]);
    }
    for (int i = 0; i < trail.size(); i++) {
      capacity[trail.get(i)] -= least;
    }
    return least;
  }
}
