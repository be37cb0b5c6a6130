package dev.redblue.scheduler.internal;

import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.Problem;
import dev.redblue.scheduler.Strategy;
import dev.redblue.scheduler.internal.construct.TopologicalOrders;

/**
 * A problem with its nodes numbered level by level, so that neighbours lie near each other in the
 * schedulers' arrays.
 */
public final class Renumbering {
  /** A smaller graph stays in the caches however it is numbered. */
  private static final int LEAST_NODES = 100_000;

  private static final int NEAR = 1 << 14;

  /** The renumbered problem. */
  public final Problem problem;

  private final int[] original;

  /** Renumbers a problem. */
  public Renumbering(Problem asked) {
    Graph graph = asked.graph();
    int[] depth = TopologicalOrders.depths(graph);
    original = CountingSort.sort(graph.topologicalOrder(), graph.nodes(), node -> depth[node]);
    int[] number = new int[graph.nodes()];
    Graph.Builder builder = Graph.builder();
    for (int node : original) {
      number[node] = builder.addNode(graph.work(node), graph.size(node), graph.traffic(node));
      if (graph.computedOnce(node)) {
        builder.computeOnce(number[node]);
      }
      for (int i = 0; i < graph.inDegree(node); i++) {
        builder.addEdge(number[graph.input(node, i)], number[node]);
      }
    }
    problem = new Problem(builder.build(), asked.machine(), asked.rules());
  }

  /** Whether a graph is large, and nearly all of its edges join distant numbers. */
  public static boolean pays(Graph graph) {
    long near = 0;
    for (int node = 0; node < graph.nodes() && graph.nodes() >= LEAST_NODES; node++) {
      for (int i = 0; i < graph.inDegree(node); i++) {
        near += Math.abs(graph.input(node, i) - node) < Math.min(NEAR, graph.nodes() / 50) ? 1 : 0;
      }
    }
    return graph.nodes() >= LEAST_NODES && near < graph.edges() / 10;
  }

  /** The same strategy in the numbers that were asked for. */
  public Strategy restore(Strategy strategy) {
    Strategy.Builder moves = Strategy.builder(strategy.machine(), strategy.rules());
    for (int superstep = 0; superstep < strategy.supersteps(); superstep++) {
      moves.superstep();
      for (int i = strategy.start(superstep); i < strategy.start(superstep + 1); i++) {
        moves.add(
            strategy.shade(i), strategy.move(i), original[strategy.node(i)], strategy.peer(i));
      }
    }
    return moves.build();
  }
}
