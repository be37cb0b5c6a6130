package dev.redblue.scheduler.internal.construct;

import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.Problem;
import dev.redblue.scheduler.internal.CountingSort;
import java.util.Arrays;

/** Orders nodes that already have their shades, so that values cross at few barriers. */
final class WavefrontOrder {
  private WavefrontOrder() {}

  /** A node stands in the first wave that its inputs reach, or just ahead of its only reader. */
  static TaskSequence sequence(Problem problem, int[] order, int[] shade) {
    Graph graph = problem.graph();
    int[] wave = new int[graph.nodes()];
    for (int node : order) {
      for (int i = 0; i < graph.inDegree(node); i++) {
        int input = graph.input(node, i);
        boolean crosses = shade[input] != shade[node] && !problem.isLoaded(input);
        wave[node] = Math.max(wave[node], wave[input] + (crosses ? 1 : 0));
      }
    }
    for (int i = order.length - 1; i >= 0; i--) {
      int node = order[i];
      if (graph.outDegree(node) == 1) {
        int reader = graph.consumer(node, 0);
        wave[node] = wave[reader] - (shade[reader] == shade[node] ? 0 : 1);
      }
    }
    return interleave(problem, order, shade, wave);
  }

  /** Within a wave the shades take turns by the work that they have done. */
  private static TaskSequence interleave(Problem problem, int[] order, int[] shade, int[] wave) {
    Graph graph = problem.graph();
    int[] byWave = CountingSort.sort(order, graph.nodes() + 1, node -> wave[node]);
    int[] turn = new int[graph.nodes()];
    double[] done = new double[problem.machine().shades()];
    int[] waveOfDone = new int[done.length];
    double perTurn = Math.max(1, (double) graph.totalWork() / graph.nodes());
    for (int node : byWave) {
      if (waveOfDone[shade[node]] != wave[node]) {
        waveOfDone[shade[node]] = wave[node];
        done[shade[node]] = 0;
      }
      turn[node] = (int) (done[shade[node]] / perTurn);
      done[shade[node]] += (double) graph.work(node);
    }
    int[] byTurn = CountingSort.sort(order, graph.nodes() + 2, node -> turn[node]);
    int[] nodes = CountingSort.sort(byTurn, graph.nodes() + 1, node -> wave[node]);
    return new TaskSequence(nodes, Arrays.stream(nodes).map(node -> shade[node]).toArray());
  }
}
