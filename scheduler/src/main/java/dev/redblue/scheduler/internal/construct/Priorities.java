package dev.redblue.scheduler.internal.construct;

import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.Problem;
import dev.redblue.scheduler.internal.CountingSort;
import java.util.Arrays;

/** What all runs of the {@link ListScheduler} on one problem share. */
final class Priorities {
  private static final int NARROW = 2;

  final int[] depthFirst;

  /** Whether a node has its level, counted from the sources or from the sinks, nearly to itself. */
  final boolean[] isBottleneck;

  private final int[] longestPathFirst;
  private final int[] byLevel;

  Priorities(Problem problem, int[] depthFirst) {
    this.depthFirst = depthFirst;
    Graph graph = problem.graph();
    int nodes = graph.nodes();
    long[] ahead = new long[nodes];
    int[] height = new int[nodes];
    for (int i = depthFirst.length - 1; i >= 0; i--) {
      int node = depthFirst[i];
      for (int j = 0; j < graph.outDegree(node); j++) {
        ahead[node] = Math.max(ahead[node], ahead[graph.consumer(node, j)]);
        height[node] = Math.max(height[node], height[graph.consumer(node, j)] + 1);
      }
      ahead[node] += graph.work(node);
    }
    double scale = nodes / (1.0 + (double) Arrays.stream(ahead).max().orElse(0));
    longestPathFirst =
        CountingSort.sort(
            depthFirst, nodes + 1, node -> nodes - (int) (scale * (double) ahead[node]));
    int[] depth = TopologicalOrders.depths(graph);
    byLevel = CountingSort.sort(depthFirst, nodes, node -> depth[node]);
    isBottleneck = new boolean[nodes];
    markNarrowLevels(depth);
    markNarrowLevels(height);
  }

  /** One of the orders, for a choice from 0 to 1. */
  int[] pick(double choice) {
    return choice < 1.0 / 3 ? depthFirst : choice < 2.0 / 3 ? longestPathFirst : byLevel;
  }

  private void markNarrowLevels(int[] level) {
    int[] width = new int[level.length];
    for (int node : depthFirst) {
      width[level[node]]++;
    }
    for (int node : depthFirst) {
      isBottleneck[node] |= width[level[node]] <= NARROW;
    }
  }
}
