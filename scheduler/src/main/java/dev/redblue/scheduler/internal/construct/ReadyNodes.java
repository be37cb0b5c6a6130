package dev.redblue.scheduler.internal.construct;

import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.Problem;
import dev.redblue.scheduler.internal.LongHeap;
import dev.redblue.scheduler.support.IntList;
import java.util.Arrays;

/**
 * The nodes whose inputs are computed, ranked for each shade by the inputs that it holds. Scores in
 * the heaps may be stale; they are checked when they reach the top.
 */
final class ReadyNodes {
  /** The readers rescored when a value is placed, and the inputs that a score looks at. */
  private static final int SAMPLE = 32;

  private static final int WHOLE = 1 << 20;

  private final Graph graph;
  private final boolean byFraction;
  private final int[] order;
  private final int[] rank;
  private final LruResidency residency;
  private final UnreadValues unreadValues;
  private final boolean[] taken;
  private final int[] unreadBy;
  private final LongHeap[] favourites;
  private final LongHeap others = new LongHeap();
  private final LongHeap fresh = new LongHeap();
  private final int[] offered;

  /** For each value, a linked list of its ready readers. */
  private final int[] firstReader;

  private final IntList reader = new IntList();
  private final IntList nextReader = new IntList();

  /** Ties go to the node that comes first in the order. */
  ReadyNodes(Problem problem, int[] order, boolean byFraction) {
    graph = problem.graph();
    this.byFraction = byFraction;
    this.order = order;
    rank = new int[graph.nodes()];
    for (int i = 0; i < order.length; i++) {
      rank[order[i]] = i;
    }
    residency = new LruResidency(problem);
    unreadValues = new UnreadValues(problem);
    taken = new boolean[graph.nodes()];
    unreadBy = new int[graph.nodes()];
    Arrays.setAll(unreadBy, graph::outDegree);
    favourites = new LongHeap[problem.machine().shades()];
    Arrays.setAll(favourites, _ -> new LongHeap());
    offered = new int[favourites.length];
    Arrays.fill(offered, -1);
    firstReader = new int[graph.nodes()];
    Arrays.fill(firstReader, -1);
  }

  void add(int node) {
    (unreadValues.isFresh(node) ? fresh : others).push(key(0, node));
    for (int i = 0; i < graph.inDegree(node); i++) {
      int input = graph.input(node, i);
      if (graph.size(input) == 0) {
        continue;
      }
      reader.add(node);
      nextReader.add(firstReader[input]);
      firstReader[input] = reader.size() - 1;
      for (int entry = residency.first(input); entry >= 0; entry = residency.next(entry)) {
        int shade = residency.shade(entry);
        if (offered[shade] != node) {
          offered[shade] = node;
          favourites[shade].push(key(score(shade, node), node));
        }
      }
    }
  }

  /** The best score that the shade has for a ready node, or 0 if it holds no input of any. */
  int bestScore(int shade) {
    LongHeap heap = favourites[shade];
    while (!heap.isEmpty()) {
      int node = nodeOf(heap.peek());
      int score = taken[node] ? 0 : score(shade, node);
      if (score > 0 && key(score, node) >= heap.peek()) {
        return score;
      }
      heap.pop();
      if (score > 0) {
        heap.push(key(score, node));
      }
    }
    return 0;
  }

  /** The shade's choice, or -1. With {@code urgent} it may add to a full backlog. */
  int choose(int shade, boolean urgent) {
    if (bestScore(shade) > 0) {
      return nodeOf(favourites[shade].peek());
    }
    long best = Math.max(top(others), urgent || !unreadValues.isFull() ? top(fresh) : -1);
    return best < 0 ? -1 : nodeOf(best);
  }

  /** Records that the shade computes the node. */
  void take(int shade, int node) {
    taken[node] = true;
    unreadValues.computed(node);
    for (int i = 0; i < graph.inDegree(node); i++) {
      int input = graph.input(node, i);
      if (graph.size(input) > 0 && residency.touch(shade, input)) {
        rescoreReaders(shade, input);
      }
    }
    residency.touch(shade, node);
    residency.trim(shade);
    for (int i = 0; i < graph.inDegree(node); i++) {
      if (--unreadBy[graph.input(node, i)] == 0) {
        residency.drop(graph.input(node, i));
      }
    }
    if (unreadBy[node] == 0) {
      residency.drop(node);
    }
  }

  private void rescoreReaders(int shade, int value) {
    int previous = -1;
    int rescored = 0;
    for (int at = firstReader[value]; at >= 0 && rescored < SAMPLE; at = nextReader.get(at)) {
      int node = reader.get(at);
      if (!taken[node]) {
        favourites[shade].push(key(score(shade, node), node));
        rescored++;
        previous = at;
      } else if (previous < 0) {
        firstReader[value] = nextReader.get(at);
      } else {
        nextReader.set(previous, nextReader.get(at));
      }
    }
  }

  private int score(int shade, int node) {
    int degree = graph.inDegree(node);
    int stride = 1 + (degree - 1) / (2 * SAMPLE);
    int held = 0;
    for (int i = 0; i < degree; i += stride) {
      int input = graph.input(node, i);
      held += graph.size(input) > 0 && residency.holds(shade, input) ? stride : 0;
    }
    return byFraction ? (int) ((long) WHOLE * held / degree) : held;
  }

  private long top(LongHeap heap) {
    while (!heap.isEmpty() && taken[nodeOf(heap.peek())]) {
      heap.pop();
    }
    return heap.isEmpty() ? -1 : heap.peek();
  }

  private long key(int score, int node) {
    return ((long) score << Integer.SIZE) | (Integer.MAX_VALUE - rank[node]);
  }

  private int nodeOf(long key) {
    return order[Integer.MAX_VALUE - (int) key];
  }
}
