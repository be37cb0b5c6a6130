package dev.redblue.scheduler;

import dev.redblue.scheduler.internal.IntList;
import java.util.BitSet;
import java.util.function.IntFunction;

/** Orders nodes so that inputs come first, or finds the cycle that prevents it. */
final class TopologicalOrder {
  private static final int PRINTED_NODES = 20;

  private TopologicalOrder() {}

  /** A depth-first order, which leaves nodes that are already in order as they are. */
  static int[] of(int nodes, Adjacency inputs, IntFunction<String> names) {
    int[] order = new int[nodes];
    int ordered = 0;
    int[] visitedInputs = new int[nodes];
    BitSet entered = new BitSet(nodes);
    BitSet done = new BitSet(nodes);
    IntList path = new IntList();
    for (int root = 0; root < nodes; root++) {
      if (!done.get(root)) {
        entered.set(root);
        path.add(root);
      }
      while (!path.isEmpty()) {
        int node = path.get(path.size() - 1);
        if (visitedInputs[node] == inputs.degree(node)) {
          done.set(node);
          order[ordered++] = path.pop();
          continue;
        }
        int input = inputs.neighbour(node, visitedInputs[node]++);
        if (!entered.get(input)) {
          entered.set(input);
          path.add(input);
        } else if (!done.get(input)) {
          throw cycle(path, input, names);
        }
      }
    }
    return order;
  }

  private static CycleException cycle(IntList path, int first, IntFunction<String> names) {
    IntList cycle = new IntList();
    cycle.add(first);
    for (int node = path.pop(); node != first; node = path.pop()) {
      cycle.add(node);
    }
    StringBuilder message = new StringBuilder("the graph has a cycle: ");
    for (int i = 0; i < Math.min(cycle.size(), PRINTED_NODES); i++) {
      message.append(names.apply(cycle.get(i))).append(" -> ");
    }
    if (cycle.size() > PRINTED_NODES) {
      message.append("(").append(cycle.size() - PRINTED_NODES).append(" more) -> ");
    }
    return new CycleException(message.append(names.apply(first)).toString(), cycle.toArray());
  }
}
