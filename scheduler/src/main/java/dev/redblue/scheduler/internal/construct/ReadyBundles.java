package dev.redblue.scheduler.internal.construct;

import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.Problem;
import dev.redblue.scheduler.support.IntList;

/** The bundles whose inputs are computed, by priority, and who may run them before the barrier. */
final class ReadyBundles {
  /** In place of a shade: all of them. */
  static final int EVERYONE = -1;

  static final int NONE = -2;

  private final Graph graph;
  private final Bundles bundles;
  private final int[] priority;
  private final int[] rank;
  private final int[] missing;

  /** The shade that alone has the bundle's inputs of the superstep {@link #fedIn}, or none. */
  private final int[] fedBy;

  private final int[] fedIn;

  /** One bit for each rank that is ready, and one for each word of those that has any. */
  private final long[] ready;

  private final long[] summary;
  private final IntList deferred = new IntList();
  private int superstep;
  private int size;

  /** No rank outside these is ready, which keeps scans short in a large graph. */
  private int lowestRank;

  private int highestRank;

  ReadyBundles(Problem problem, Bundles bundles, int[] priority) {
    graph = problem.graph();
    this.bundles = bundles;
    this.priority = priority;
    rank = new int[graph.nodes()];
    missing = new int[graph.nodes()];
    fedBy = new int[graph.nodes()];
    fedIn = new int[graph.nodes()];
    ready = new long[priority.length / Long.SIZE + 2];
    summary = new long[ready.length / Long.SIZE + 1];
    for (int i = 0; i < priority.length; i++) {
      int node = priority[i];
      rank[node] = i;
      for (int j = 0; bundles.root[node] == node && j < graph.outDegree(node); j++) {
        missing[bundles.root[graph.consumer(node, j)]]++;
      }
    }
    for (int node : priority) {
      if (bundles.root[node] == node && missing[node] == 0) {
        deferred.add(node);
      }
    }
  }

  void passBarrier() {
    superstep++;
    while (!deferred.isEmpty()) {
      add(deferred.pop());
    }
  }

  /** Whether a barrier would give idle shades something to do. */
  boolean hasSurplus() {
    return !deferred.isEmpty() || size > 2;
  }

  int first() {
    int bundle = from(lowestRank);
    lowestRank = bundle == NONE ? priority.length : rank[bundle];
    return bundle;
  }

  int next(int bundle) {
    return from(rank[bundle] + 1);
  }

  boolean isOpenTo(int bundle, int shade) {
    return (ready[rank[bundle] >>> 6] & (1L << rank[bundle])) != 0
        && (fedIn[bundle] != superstep || fedBy[bundle] == shade);
  }

  /** Records that a shade, or everyone, has computed a bundle. */
  void complete(int bundle, int shade) {
    int word = rank[bundle] >>> 6;
    ready[word] &= ~(1L << rank[bundle]);
    summary[word >>> 6] &= ready[word] == 0 ? ~(1L << word) : -1;
    size--;
    for (int i = 0; i < graph.outDegree(bundle); i++) {
      int reader = bundles.root[graph.consumer(bundle, i)];
      if (shade != EVERYONE) {
        fedBy[reader] = fedIn[reader] == superstep && fedBy[reader] != shade ? NONE : shade;
        fedIn[reader] = superstep;
      }
      if (--missing[reader] == 0) {
        if (fedIn[reader] == superstep && fedBy[reader] == NONE) {
          deferred.add(reader);
        } else {
          add(reader);
        }
      }
    }
  }

  private void add(int bundle) {
    int word = rank[bundle] >>> 6;
    ready[word] |= 1L << rank[bundle];
    summary[word >>> 6] |= 1L << word;
    size++;
    lowestRank = Math.min(lowestRank, rank[bundle]);
    highestRank = Math.max(highestRank, rank[bundle]);
  }

  private int from(int lowest) {
    int word = lowest >>> 6;
    long bits = ready[word] & (-1L << lowest);
    if (bits == 0) {
      int group = (word + 1) >>> 6;
      long words = summary[group] & (-1L << (word + 1));
      while (words == 0) {
        if (++group > highestRank >>> 12) {
          highestRank = Math.min(highestRank, lowest);
          return NONE;
        }
        words = summary[group];
      }
      word = group * Long.SIZE + Long.numberOfTrailingZeros(words);
      bits = ready[word];
    }
    return priority[word * Long.SIZE + Long.numberOfTrailingZeros(bits)];
  }
}
