package dev.redblue.scheduler.internal.hints;

import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.support.IntList;
import java.util.Arrays;

/**
 * The values that one shade touches, numbered from 0 so that its tables are no larger than its own
 * share of the graph. A place is a position in the shade's order.
 */
final class ShadeValues {
  static final int NEVER = Integer.MAX_VALUE;

  final int shade;

  /** For each place: the inputs, and last the value that is computed there. */
  final int[][] uses;

  /** For each of those uses, the place at which the value is read next. */
  final int[][] nextReads;

  /** The values of this shade that must reach slow memory: sinks, and those that others read. */
  final boolean[] exported;

  private final Graph graph;
  private final int[] nodes;

  /** The numbers are scratch with an element for each node, and are left all zero. */
  ShadeValues(Graph graph, Assignment.Lists lists, int shade, int[] numbers) {
    this.graph = graph;
    this.shade = shade;
    int[] order = lists.orders()[shade];
    IntList touched = new IntList();
    uses = new int[order.length][];
    for (int place = 0; place < order.length; place++) {
      int inputs = graph.inDegree(order[place]);
      uses[place] = new int[inputs + 1];
      for (int i = 0; i <= inputs; i++) {
        int node = i < inputs ? graph.input(order[place], i) : order[place];
        if (numbers[node] == 0) {
          touched.add(node);
          numbers[node] = touched.size();
        }
        uses[place][i] = numbers[node] - 1;
      }
    }
    nodes = touched.toArray();
    Arrays.stream(nodes).forEach(node -> numbers[node] = 0);

    exported = new boolean[nodes.length];
    nextReads = new int[order.length][];
    int[] nextRead = new int[nodes.length];
    Arrays.fill(nextRead, NEVER);
    for (int place = order.length - 1; place >= 0; place--) {
      nextReads[place] = new int[uses[place].length];
      for (int i = 0; i < uses[place].length; i++) {
        nextReads[place][i] = nextRead[uses[place][i]];
        nextRead[uses[place][i]] = place;
      }
      int node = order[place];
      exported[computed(place)] = graph.outDegree(node) == 0;
      for (int i = 0; i < graph.outDegree(node); i++) {
        exported[computed(place)] |= lists.shadeOf()[graph.consumer(node, i)] != shade;
      }
    }
  }

  int count() {
    return nodes.length;
  }

  int computed(int place) {
    return uses[place][uses[place].length - 1];
  }

  int node(int value) {
    return nodes[value];
  }

  long size(int value) {
    return graph.size(nodes[value]);
  }

  long traffic(int value) {
    return graph.traffic(nodes[value]);
  }

  long work(int place) {
    return graph.work(nodes[computed(place)]);
  }
}
