package dev.redblue.scheduler.internal.construct;

import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.Problem;

/**
 * Counts the values that are computed and not yet read. Without a limit on them, idle shades would
 * make all the sources of a long reduction ahead of time and fill slow memory.
 */
final class UnreadValues {
  private static final int VALUES_PER_SHADE = 32;

  private static final int GROWTH = 4;

  private final Graph graph;
  private final boolean[] unread;
  private final long limit;
  private int count;

  UnreadValues(Problem problem) {
    this(problem, 1);
  }

  /** With a share of the usual limit. */
  UnreadValues(Problem problem, double share) {
    graph = problem.graph();
    unread = new boolean[graph.nodes()];
    limit = (long) (share * (double) limit(problem));
  }

  long limit() {
    return limit;
  }

  private static long limit(Problem problem) {
    Graph graph = problem.graph();
    int widest = 0;
    for (int node = 0; node < graph.nodes(); node++) {
      widest = Math.max(widest, graph.inDegree(node));
    }
    return (long) problem.machine().shades() * (VALUES_PER_SHADE + widest);
  }

  /** Whether computing the node makes data out of next to nothing. */
  boolean isFresh(int node) {
    return isFresh(graph.size(node), graph.footprint(node) - graph.size(node));
  }

  static boolean isFresh(long size, long sizeOfInputs) {
    return size > 0 && sizeOfInputs <= size / GROWTH;
  }

  /** Whether fresh nodes should wait. */
  boolean isFull() {
    return count >= limit;
  }

  void computed(int node) {
    for (int i = 0; i < graph.inDegree(node); i++) {
      if (unread[graph.input(node, i)]) {
        unread[graph.input(node, i)] = false;
        count--;
      }
    }
    if (graph.outDegree(node) > 0 && !unread[node]) {
      unread[node] = true;
      count++;
    }
  }
}
