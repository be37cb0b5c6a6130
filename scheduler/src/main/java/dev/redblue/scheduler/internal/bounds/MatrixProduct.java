package dev.redblue.scheduler.internal.bounds;

import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.internal.CountingSort;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/**
 * The I/O bound of a matrix product whose entries are chains of multiply-adds.
 *
 * <p>Charge one more load for starting each chain. A stretch with 2S loads that starts with S
 * values then touches at most 3S entries of A, B and C, and so, by the inequality of Loomis and
 * Whitney, makes at most S^1.5 of the multiply-adds that lead to a result.
 */
public final class MatrixProduct {
  private static final int NONE = -1;

  private final Graph graph;

  /** For each multiply-add, its two sources, and the last node of its chain. */
  private final int[] left;

  private final int[] right;
  private final int[] chain;

  private MatrixProduct(Graph graph) {
    this.graph = graph;
    left = new int[graph.nodes()];
    right = new int[graph.nodes()];
    chain = new int[graph.nodes()];
  }

  /** The loads of one processor that holds so many values, or 0 if the graph is no product. */
  public static double loads(Graph graph, double values) {
    double terms = 0;
    double chains = 0;
    for (int node = 0; node < graph.nodes(); node++) {
      int degree = graph.inDegree(node);
      if (degree > 0 && (degree < 2 || degree > 3 || graph.outDegree(node) > 1)) {
        return 0;
      }
      terms += degree > 0 ? 1 : 0;
      chains += degree == 2 ? 1 : 0;
    }
    double loads = 2 * terms / Math.sqrt(values) - 2 * values - chains;
    return loads > 0 && new MatrixProduct(graph).isProduct() ? loads : 0;
  }

  private boolean isProduct() {
    int[] order = graph.topologicalOrder();
    int[] terms = Arrays.stream(order).filter(node -> graph.inDegree(node) > 0).toArray();
    for (int i = terms.length - 1; i >= 0; i--) {
      int term = terms[i];
      chain[term] = graph.outDegree(term) == 0 ? term : chain[graph.consumer(term, 0)];
      if (!findSources(term)) {
        return false;
      }
    }
    int[] line = lines();
    return orient(terms, line) && hasDistinctCoordinates(terms, line);
  }

  private boolean findSources(int term) {
    int sources = 0;
    for (int i = 0; i < graph.inDegree(term); i++) {
      int input = graph.input(term, i);
      if (graph.inDegree(input) == 0) {
        (sources++ == 0 ? left : right)[term] = input;
      }
    }
    return sources == 2;
  }

  /** Sources that feed the same chains form a row of A or a column of B. */
  private int[] lines() {
    Map<Long, Integer> firstWithHash = new HashMap<>();
    int[] line = new int[graph.nodes()];
    for (int node = 0; node < graph.nodes(); node++) {
      if (graph.inDegree(node) == 0) {
        long hash = 0;
        for (int i = 0; i < graph.outDegree(node); i++) {
          long mixed = (chain[graph.consumer(node, i)] + 1) * 0x9E3779B97F4A7C15L;
          hash += (mixed ^ (mixed >>> 32)) * 0xD6E8FEB86659FD93L;
        }
        firstWithHash.putIfAbsent(hash, node);
        line[node] = firstWithHash.getOrDefault(hash, node);
      }
    }
    return line;
  }

  /** Puts rows on the left and columns, the lines that cross one chosen row, on the right. */
  private boolean orient(int[] terms, int[] line) {
    int row = line[left[terms[0]]];
    boolean[] isColumn = new boolean[graph.nodes()];
    for (int term : terms) {
      isColumn[line[right[term]]] |= line[left[term]] == row;
      isColumn[line[left[term]]] |= line[right[term]] == row;
    }
    for (int term : terms) {
      if (isColumn[line[left[term]]] == isColumn[line[right[term]]]) {
        return false;
      }
      if (isColumn[line[left[term]]]) {
        int column = left[term];
        left[term] = right[term];
        right[term] = column;
      }
    }
    return true;
  }

  /** Whether a chain is one row and one column, and its terms differ in the inner index. */
  private boolean hasDistinctCoordinates(int[] terms, int[] line) {
    int[] inner = CountingSort.identity(graph.nodes());
    for (int term : terms) {
      inner[root(inner, left[term])] = root(inner, right[term]);
    }
    int[] seenIn = new int[graph.nodes()];
    Arrays.fill(seenIn, NONE);
    Set<Long> entries = new HashSet<>();
    for (int term : CountingSort.sort(terms, graph.nodes(), node -> chain[node])) {
      int last = chain[term];
      int index = root(inner, left[term]);
      long entry = (long) line[left[term]] * graph.nodes() + line[right[term]];
      if (line[left[term]] != line[left[last]]
          || line[right[term]] != line[right[last]]
          || seenIn[index] == last
          || (term == last && !entries.add(entry))) {
        return false;
      }
      seenIn[index] = last;
    }
    return true;
  }

  private static int root(int[] parent, int start) {
    int node = start;
    while (parent[node] != node) {
      parent[node] = parent[parent[node]];
      node = parent[node];
    }
    return node;
  }
}
