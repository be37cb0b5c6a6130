package dev.redblue.scheduler.internal.construct;

import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.Problem;
import dev.redblue.scheduler.internal.LongHeap;
import java.util.Arrays;
import java.util.Comparator;
import java.util.PriorityQueue;

/**
 * Gives each shade one stretch of an order, in which it always takes the first ready node. Of a
 * depth-first order that is a few whole subtrees, so few values wait in slow memory.
 */
final class Stretches {
  private final Graph graph;
  private final int[] shadeOf;
  private final int[] rank;
  private final LongHeap[] ready;
  private final double[] free;

  /** The shades that have a ready node, and the one at work. */
  private final PriorityQueue<Integer> active;

  private final boolean[] isActive;

  private Stretches(Problem problem, int[] order) {
    graph = problem.graph();
    int shades = problem.machine().shades();
    shadeOf = new int[graph.nodes()];
    rank = new int[graph.nodes()];
    double total = Arrays.stream(order).mapToDouble(this::time).sum();
    double done = 0;
    for (int i = 0; i < order.length; done += time(order[i++])) {
      shadeOf[order[i]] = Math.min(shades - 1, (int) (done / total * shades));
      rank[order[i]] = i;
    }
    ready = new LongHeap[shades];
    Arrays.setAll(ready, _ -> new LongHeap());
    free = new double[shades];
    active = new PriorityQueue<>(Comparator.comparingDouble(shade -> free[shade]));
    isActive = new boolean[shades];
  }

  static TaskSequence sequence(Problem problem, int[] order) {
    Stretches run = new Stretches(problem, order);
    Graph graph = problem.graph();
    int[] missing = new int[graph.nodes()];
    for (int node : order) {
      for (int i = 0; i < graph.inDegree(node); i++) {
        missing[node] += problem.isLoaded(graph.input(node, i)) ? 0 : 1;
      }
      if (missing[node] == 0) {
        run.release(node, 0);
      }
    }
    int[] nodes = new int[order.length];
    Arrays.setAll(nodes, _ -> run.next(order, missing));
    return new TaskSequence(nodes, Arrays.stream(nodes).map(node -> run.shadeOf[node]).toArray());
  }

  private double time(int node) {
    return 1.0 + (double) graph.work(node);
  }

  private void release(int node, double now) {
    int shade = shadeOf[node];
    ready[shade].push(-rank[node]);
    if (!isActive[shade]) {
      isActive[shade] = true;
      free[shade] = Math.max(free[shade], now);
      active.add(shade);
    }
  }

  private int next(int[] order, int[] missing) {
    int shade = active.remove();
    int node = order[(int) -ready[shade].pop()];
    free[shade] += time(node);
    for (int i = 0; i < graph.outDegree(node); i++) {
      if (--missing[graph.consumer(node, i)] == 0) {
        release(graph.consumer(node, i), free[shade]);
      }
    }
    isActive[shade] = !ready[shade].isEmpty();
    if (isActive[shade]) {
      active.add(shade);
    }
    return node;
  }
}
