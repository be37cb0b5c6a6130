package dev.redblue.scheduler.internal.construct;

import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.Problem;
import dev.redblue.scheduler.internal.CountingSort;
import dev.redblue.scheduler.support.IntList;
import java.util.Arrays;

/**
 * In-trees that are scheduled as one, in which nodes have joined their only readers. A bundle is
 * known by its root.
 */
final class Bundles {
  final int[] root;
  final long[] work;

  /** The members of each bundle in topological order, from {@code firstMember[root]}. */
  final int[] members;

  final int[] firstMember;

  /** The values that each bundle reads from outside, once each, from {@code firstInput[root]}. */
  final int[] inputs;

  final int[] firstInput;

  /** Whether a bundle makes data out of next to nothing. */
  final boolean[] isFresh;

  /**
   * Joins each node that costs less to make than to pass on. A node takes in no inputs if that
   * would give its bundle more members than {@code most}.
   */
  static Bundles ofCheapNodes(Problem problem, int[] order, double most) {
    Graph graph = problem.graph();
    int[] joins = CountingSort.identity(graph.nodes());
    long[] work = new long[graph.nodes()];
    int[] count = new int[graph.nodes()];
    for (int node : order) {
      int whole = 1;
      for (int i = 0; i < graph.inDegree(node); i++) {
        whole += isCheap(problem, graph.input(node, i), work) ? count[graph.input(node, i)] : 0;
      }
      work[node] = graph.work(node);
      count[node] = whole <= most ? whole : 1;
      for (int i = 0; whole <= most && i < graph.inDegree(node); i++) {
        int input = graph.input(node, i);
        if (isCheap(problem, input, work)) {
          joins[input] = node;
          work[node] += work[input];
        }
      }
    }
    return new Bundles(problem, order, joins);
  }

  /** Takes over an array with, for each node, the reader that it joins or else itself. */
  Bundles(Problem problem, int[] order, int[] joins) {
    Graph graph = problem.graph();
    root = joins;
    work = new long[graph.nodes()];
    int[] count = new int[graph.nodes()];
    for (int i = order.length - 1; i >= 0; i--) {
      root[order[i]] = root[root[order[i]]];
      work[root[order[i]]] += graph.work(order[i]);
      count[root[order[i]]]++;
    }
    members = CountingSort.sort(order, graph.nodes(), node -> root[node]);
    firstMember = new int[graph.nodes() + 1];
    for (int node = 0; node < graph.nodes(); node++) {
      firstMember[node + 1] = firstMember[node] + count[node];
    }
    firstInput = new int[graph.nodes() + 1];
    isFresh = new boolean[graph.nodes()];
    inputs = findInputs(graph);
  }

  private static boolean isCheap(Problem problem, int node, long[] work) {
    Graph graph = problem.graph();
    return graph.outDegree(node) == 1
        && !problem.isLoaded(node)
        && (double) work[node] <= 2 * problem.machine().g() * (double) graph.traffic(node);
  }

  private int[] findInputs(Graph graph) {
    IntList found = new IntList(graph.edges());
    int[] readBy = new int[graph.nodes()];
    Arrays.fill(readBy, -1);
    for (int bundle = 0; bundle < graph.nodes(); bundle++) {
      long read = 0;
      for (int i = firstMember[bundle]; i < firstMember[bundle + 1]; i++) {
        for (int j = 0; j < graph.inDegree(members[i]); j++) {
          int input = graph.input(members[i], j);
          if (root[input] != bundle && readBy[input] != bundle) {
            readBy[input] = bundle;
            read += graph.size(input);
            found.add(input);
          }
        }
      }
      isFresh[bundle] = root[bundle] == bundle && UnreadValues.isFresh(graph.size(bundle), read);
      firstInput[bundle + 1] = found.size();
    }
    return found.toArray();
  }
}
