package dev.redblue.scheduler.support;

import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.Limits;
import java.util.Arrays;

/** A graph of unit weights in the making. A node is added with its inputs. */
final class UnitGraphBuilder {
  /** An input that is left out. */
  static final int NONE = -1;

  private final Graph.Builder builder = Graph.builder();

  /**
   * Refuses, before any allocation, a graph of about so many nodes and edges if it is too large.
   */
  UnitGraphBuilder(double nodes, double edges) {
    if (nodes > Limits.NODES || edges > Limits.EDGES) {
      throw new InputException(
          "the graph would have about %.3g nodes and %.3g edges; the limits are %d and %d"
              .formatted(nodes, edges, Limits.NODES, Limits.EDGES));
    }
  }

  int node(int... inputs) {
    int node = builder.addNode();
    connect(node, inputs);
    return node;
  }

  void connect(int node, int... inputs) {
    for (int input : inputs) {
      if (input != NONE) {
        builder.addEdge(input, node);
      }
    }
  }

  int[] sources(int count) {
    int[] nodes = new int[count];
    Arrays.setAll(nodes, _ -> node());
    return nodes;
  }

  /** A path whose first node reads {@code after}. */
  int[] chain(int length, int after) {
    int[] nodes = new int[length];
    Arrays.setAll(nodes, i -> node(i == 0 ? after : nodes[i - 1]));
    return nodes;
  }

  /** Nodes that each end a path of so many more, which makes recomputing them dear. */
  int[] ledSources(int count, int lead) {
    int[] nodes = new int[count];
    Arrays.setAll(nodes, _ -> chain(lead + 1, NONE)[lead]);
    return nodes;
  }

  /** The levels of a tower of level gadgets. */
  int[][] tower(int... widths) {
    int[][] levels = new int[widths.length][];
    int[] below = {};
    for (int index = 0; index < widths.length; index++) {
      int[] level = chain(widths[index], below.length == 0 ? NONE : below[below.length - 1]);
      for (int i = 0; i < below.length; i++) {
        connect(level[Math.min(i, level.length - 1)], below[i]);
      }
      levels[index] = level;
      below = level;
    }
    return levels;
  }

  Graph build() {
    return builder.build();
  }
}
