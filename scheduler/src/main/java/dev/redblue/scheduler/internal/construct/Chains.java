package dev.redblue.scheduler.internal.construct;

import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.Problem;
import dev.redblue.scheduler.internal.CountingSort;
import java.util.Arrays;
import java.util.Comparator;

/**
 * A graph as chains of accumulation: paths on which each value has one reader, with the small trees
 * that feed them. A chain holds about one value at a time, and is known by its root.
 */
final class Chains {
  private static final int SMALL_TREE = 3;

  /** A value with more readers than this times the root of all chains is simply kept. */
  private static final int HUB = 8;

  final Bundles bundles;

  /** The chains, each after those that it reads: the longest path ahead first. */
  final int[] byUrgency;

  final int[] rank;

  /** For each node, when it is due within its block: its depth, or that of the node it feeds. */
  final int[] step;

  /** The chains that read each value, from {@code firstReader[value]}. */
  final int[] readers;

  final int[] firstReader;

  /** For each chain, its largest value, and the traffic of its inputs that {@link #binds}. */
  final long[] size;

  final double[] bound;

  private final int mostReaders;

  Chains(Problem problem, int[] order) {
    Graph graph = problem.graph();
    int nodes = graph.nodes();
    step = TopologicalOrders.depths(graph);
    bundles = new Bundles(problem, order, links(problem, order));
    int[] roots = Arrays.stream(order).filter(node -> bundles.root[node] == node).toArray();
    mostReaders = (int) (HUB * Math.sqrt(roots.length));
    firstReader = new int[nodes + 1];
    for (int input : bundles.inputs) {
      firstReader[input + 1]++;
    }
    Arrays.parallelPrefix(firstReader, Integer::sum);
    readers = new int[bundles.inputs.length];
    int[] end = firstReader.clone();
    size = new long[nodes];
    bound = new double[nodes];
    long[] label = new long[nodes];
    int[] ahead = new int[nodes];
    for (int index = roots.length - 1; index >= 0; index--) {
      int chain = roots[index];
      for (int i = bundles.firstInput[chain]; i < bundles.firstInput[chain + 1]; i++) {
        int input = bundles.inputs[i];
        readers[end[input]++] = chain;
        ahead[input] = Math.max(ahead[input], ahead[chain] + 1);
        bound[chain] += binds(input) ? (double) graph.traffic(input) : 0;
        label[chain] += binds(input) ? input : 0;
      }
    }
    for (int node : order) {
      size[bundles.root[node]] = Math.max(size[bundles.root[node]], graph.size(node));
    }
    // The labels rank rows and columns alike in every block, so that blocks line up in a grid.
    byUrgency =
        Arrays.stream(roots)
            .boxed()
            .sorted(
                Comparator.<Integer>comparingInt(chain -> -ahead[chain])
                    .thenComparingLong(chain -> label[chain]))
            .mapToInt(chain -> chain)
            .toArray();
    rank = new int[nodes];
    for (int i = 0; i < byUrgency.length; i++) {
      rank[byUrgency[i]] = i;
    }
  }

  /** For each node the next in its chain, or itself. Side trees take the step of what they feed. */
  private int[] links(Problem problem, int[] order) {
    Graph graph = problem.graph();
    int[] next = CountingSort.identity(graph.nodes());
    int[] count = new int[graph.nodes()];
    boolean[] onPath = new boolean[graph.nodes()];
    for (int node : order) {
      int longest = -1;
      for (int i = 0; i < graph.inDegree(node); i++) {
        int input = graph.input(node, i);
        if (graph.outDegree(input) == 1 && count[input] > (longest < 0 ? 0 : count[longest])) {
          longest = input;
        }
      }
      count[node] = 1;
      for (int i = 0; longest >= 0 && i < graph.inDegree(node); i++) {
        int input = graph.input(node, i);
        boolean small = graph.outDegree(input) == 1 && count[input] <= SMALL_TREE;
        if (input == longest || (small && count[input] > 0)) {
          next[input] = node;
          count[node] += count[input];
          onPath[input] = input == longest;
        }
      }
    }
    for (int i = order.length - 1; i >= 0; i--) {
      int node = order[i];
      step[node] = onPath[node] ? step[node] : step[next[node]];
    }
    return next;
  }

  /** Whether a value is a reason for its readers, or for them and its maker, to go together. */
  boolean binds(int value) {
    int count = firstReader[value + 1] - firstReader[value];
    boolean computed = bundles.firstMember[value + 1] > bundles.firstMember[value];
    return count <= mostReaders && (count > 1 || computed);
  }

  double work(int chain) {
    return 1.0 + (double) bundles.work[chain];
  }
}
