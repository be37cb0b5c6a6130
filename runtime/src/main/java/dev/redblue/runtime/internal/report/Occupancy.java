package dev.redblue.runtime.internal.report;

import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.Move;
import dev.redblue.scheduler.Strategy;
import java.util.Arrays;
import java.util.BitSet;

/** How full a strategy keeps each shade's fast memory. */
final class Occupancy {
  private Occupancy() {}

  /** The most that each shade holds in each span, in the graph's units of size. */
  static long[][] peaks(Graph graph, Strategy strategy, Spans spans) {
    int shades = strategy.machine().shades();
    long[][] peaks = new long[shades][spans.count()];
    long[] used = new long[shades];
    BitSet[] held = new BitSet[shades];
    Arrays.setAll(held, _ -> new BitSet());
    for (int span = 0; span < spans.count(); span++) {
      for (int shade = 0; shade < shades; shade++) {
        peaks[shade][span] = used[shade];
      }
      int end = strategy.start(spans.start(span + 1));
      for (int i = strategy.start(spans.start(span)); i < end; i++) {
        int shade = strategy.shade(i);
        int node = strategy.node(i);
        boolean holds = strategy.move(i) != Move.DELETE;
        if (held[shade].get(node) != holds) {
          held[shade].set(node, holds);
          used[shade] += holds ? graph.size(node) : -graph.size(node);
          peaks[shade][span] = Math.max(peaks[shade][span], used[shade]);
        }
      }
    }
    return peaks;
  }
}
