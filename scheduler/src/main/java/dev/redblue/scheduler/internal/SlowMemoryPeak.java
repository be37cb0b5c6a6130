package dev.redblue.scheduler.internal;

import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.Move;
import dev.redblue.scheduler.Rules;
import dev.redblue.scheduler.Strategy;
import java.util.Arrays;

/** How much of slow memory a strategy takes. */
public final class SlowMemoryPeak {
  private SlowMemoryPeak() {}

  /**
   * The most size that it holds in a superstep. A value is there from its first save to its last
   * move; loaded sources and saved sinks stay to the end.
   */
  public static long of(Graph graph, Strategy strategy) {
    int[] first = new int[graph.nodes()];
    int[] last = new int[graph.nodes()];
    Arrays.fill(first, -1);
    for (int superstep = 0; superstep < strategy.supersteps(); superstep++) {
      for (int i = strategy.start(superstep); i < strategy.start(superstep + 1); i++) {
        Move move = strategy.move(i);
        if (move == Move.SAVE || move == Move.LOAD) {
          int node = strategy.node(i);
          first[node] = first[node] < 0 ? superstep : first[node];
          last[node] = superstep;
        }
      }
    }
    long[] change = new long[strategy.supersteps() + 1];
    boolean loaded = strategy.rules().sources() == Rules.Sources.LOAD;
    for (int node = 0; node < graph.nodes(); node++) {
      if (loaded && graph.inDegree(node) == 0) {
        change[0] += graph.size(node);
      } else if (first[node] >= 0) {
        change[first[node]] += graph.size(node);
        change[last[node] + 1] -= graph.outDegree(node) == 0 ? 0 : graph.size(node);
      }
    }
    long peak = 0;
    long held = 0;
    for (long each : change) {
      held += each;
      peak = Math.max(peak, held);
    }
    return peak;
  }
}
