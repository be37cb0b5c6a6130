package dev.redblue.scheduler.internal.bounds;

import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.internal.CountingSort;
import dev.redblue.scheduler.internal.construct.TopologicalOrders;
import java.util.Arrays;

/**
 * Hong and Kung's bound for the FFT, with a constant.
 *
 * <p>From D values of a butterfly, at most D log D others can be computed. By induction: if its two
 * halves hold a and b of the values, at most a and b of their outputs can be had, because disjoint
 * paths join the outputs to the inputs. Those give at most 2 min(a, b) nodes of the last level, and
 * a log a + b log b + 2 min(a, b) is at most (a + b) log(a + b). So a stretch with X loads that
 * starts with S values computes at most (S + X) log(S + X) nodes, recomputation or not.
 */
public final class Butterfly {
  private Butterfly() {}

  /** The loads of one processor that holds so many values, or 0 if the graph is no butterfly. */
  public static double loads(Graph graph, double values) {
    if (!isButterfly(graph)) {
      return 0;
    }
    double computed = graph.edges() / 2.0;
    double most = 0;
    for (double stretch = 1; stretch < computed; stretch = Math.ceil(stretch * 1.1)) {
      double reach = (values + stretch) * Math.log(values + stretch) / Math.log(2);
      most = Math.max(most, stretch * (computed / reach - 1));
    }
    return most;
  }

  /** Whether each level joins the blocks of the one before in pairs, however nodes are numbered. */
  private static boolean isButterfly(Graph graph) {
    for (int node = 0; node < graph.nodes(); node++) {
      if (((graph.inDegree(node) | graph.outDegree(node)) & ~2) != 0) {
        return false;
      }
    }
    int[] level = TopologicalOrders.depths(graph);
    int last = Arrays.stream(level).max().orElse(0);
    int[] block = CountingSort.identity(graph.nodes());
    int[] partner = new int[graph.nodes()];
    int[] pairedAt = new int[graph.nodes()];
    for (int node :
        CountingSort.sort(CountingSort.identity(graph.nodes()), last + 1, v -> level[v])) {
      if ((graph.outDegree(node) == 0) != (level[node] == last)) {
        return false;
      }
      for (int side = 0; side < graph.inDegree(node); side++) {
        int own = block[graph.input(node, side)];
        int other = block[graph.input(node, 1 - side)];
        if (level[graph.input(node, side)] != level[node] - 1
            || own == other
            || (pairedAt[own] == level[node] && partner[own] != other)) {
          return false;
        }
        pairedAt[own] = level[node];
        partner[own] = other;
        block[node] = Math.min(own, other);
      }
    }
    return true;
  }
}
