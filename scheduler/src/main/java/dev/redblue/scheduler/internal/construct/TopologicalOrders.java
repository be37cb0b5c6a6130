package dev.redblue.scheduler.internal.construct;

import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.Problem;
import dev.redblue.scheduler.internal.CountingSort;
import dev.redblue.scheduler.support.IntList;
import java.util.SplittableRandom;

/** Topological orders of the nodes that are computed. */
public final class TopologicalOrders {
  private TopologicalOrders() {}

  /** For each node, the number of edges on the longest path to it. */
  public static int[] depths(Graph graph) {
    int[] depth = new int[graph.nodes()];
    for (int node : graph.topologicalOrder()) {
      for (int i = 0; i < graph.inDegree(node); i++) {
        depth[node] = Math.max(depth[node], depth[graph.input(node, i)] + 1);
      }
    }
    return depth;
  }

  /** The numbers below a count, in a random order. */
  public static int[] shuffled(int count, SplittableRandom random) {
    int[] items = new int[count];
    for (int i = 0; i < count; i++) {
      int other = random.nextInt(i + 1);
      items[i] = items[other];
      items[other] = i;
    }
    return items;
  }

  /** A depth-first order that follows the graph's own numbering where it has a choice. */
  static int[] depthFirst(Problem problem) {
    return depthFirst(problem, CountingSort.identity(problem.graph().nodes()));
  }

  /**
   * A depth-first order from the sinks. The deepest input goes first, so that shallow values are
   * made just before they are read; other ties follow the given order of all nodes.
   */
  static int[] depthFirst(Problem problem, int[] preference) {
    Graph graph = problem.graph();
    int nodes = graph.nodes();
    int[] depth = depths(graph);
    int[] next = new int[nodes + 1];
    for (int node = 0; node < nodes; node++) {
      next[node + 1] = next[node] + graph.inDegree(node);
    }
    int[] end = next.clone();
    int[] inputs = new int[graph.edges()];
    for (int node : CountingSort.sort(preference, nodes, v -> nodes - 1 - depth[v])) {
      for (int i = 0; i < graph.outDegree(node); i++) {
        inputs[end[graph.consumer(node, i)]++] = node;
      }
    }
    boolean[] seen = new boolean[nodes];
    IntList order = new IntList();
    IntList path = new IntList();
    for (int sink : preference) {
      if (graph.outDegree(sink) == 0) {
        path.add(sink);
      }
      while (!path.isEmpty()) {
        int node = path.get(path.size() - 1);
        if (next[node] == end[node]) {
          path.pop();
          if (!problem.isLoaded(node)) {
            order.add(node);
          }
        } else {
          int input = inputs[next[node]++];
          if (!seen[input]) {
            seen[input] = true;
            path.add(input);
          }
        }
      }
    }
    return order.toArray();
  }
}
