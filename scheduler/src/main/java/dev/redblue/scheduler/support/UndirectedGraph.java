package dev.redblue.scheduler.support;

import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.internal.construct.TopologicalOrders;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;

/**
 * A simple undirected graph, which the paper's reductions start from.
 *
 * @param names what each vertex is called in messages
 */
public record UndirectedGraph(List<String> names, List<Edge> edges) {
  /** An edge, with its lesser end first. */
  public record Edge(int low, int high) {
    /** The edge between two vertices. */
    public static Edge of(int one, int other) {
      return new Edge(Math.min(one, other), Math.max(one, other));
    }
  }

  /** A graph whose vertices are called by their numbers. */
  public static UndirectedGraph of(int vertices, List<Edge> edges) {
    List<String> names = new ArrayList<>();
    while (names.size() < vertices) {
      names.add(Integer.toString(names.size()));
    }
    return new UndirectedGraph(names, edges);
  }

  /** A uniformly random graph with three edges at each vertex. */
  public static UndirectedGraph cubic(int vertices, long seed) {
    if (vertices < 4 || vertices % 2 != 0 || vertices > 1_000_000) {
      throw new InputException(
          "a 3-regular graph needs an even number of vertices from 4 to 1000000, not " + vertices);
    }
    SplittableRandom random = new SplittableRandom(seed);
    while (true) {
      // About one pairing of the edges' ends in eight has no loop and no double edge.
      int[] ends = TopologicalOrders.shuffled(3 * vertices, random);
      List<Edge> edges = new ArrayList<>();
      for (int i = 0; i < ends.length; i += 2) {
        edges.add(Edge.of(ends[i] / 3, ends[i + 1] / 3));
      }
      if (edges.stream().allMatch(edge -> edge.low != edge.high)
          && new HashSet<>(edges).size() == edges.size()) {
        return of(vertices, edges);
      }
    }
  }

  /** A uniformly random graph with so many edges. */
  public static UndirectedGraph random(int vertices, int count, long seed) {
    if (vertices > 1000 || count > vertices * (vertices - 1) / 2) {
      throw new InputException(
          "a random graph has at most 1000 vertices and one edge for each pair, not %d and %d"
              .formatted(vertices, count));
    }
    SplittableRandom random = new SplittableRandom(seed);
    Set<Edge> seen = new HashSet<>();
    List<Edge> edges = new ArrayList<>();
    while (edges.size() < count) {
      Edge edge = Edge.of(random.nextInt(vertices), random.nextInt(vertices));
      if (edge.low != edge.high && seen.add(edge)) {
        edges.add(edge);
      }
    }
    return of(vertices, edges);
  }

  /** The number of vertices. */
  public int vertices() {
    return names.size();
  }

  /** Each vertex's neighbours. */
  public List<IntList> neighbours() {
    List<IntList> neighbours = names.stream().map(_ -> new IntList()).toList();
    for (Edge edge : edges) {
      neighbours.get(edge.low).add(edge.high);
      neighbours.get(edge.high).add(edge.low);
    }
    return neighbours;
  }
}
