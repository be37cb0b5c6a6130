package dev.redblue.scheduler.internal;

import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.support.IntList;
import java.util.BitSet;
import java.util.function.BiFunction;
import java.util.function.IntFunction;

/** Orders nodes so that inputs come first, or finds the cycle that prevents it. */
public final class DepthFirstOrder {
  private static final int PRINTED_NODES = 20;

  private DepthFirstOrder() {}

  /**
   * A depth-first order, which leaves nodes that are already in order as they are.
   *
   * @param refusal makes the exception for a cycle, from its message and its nodes
   */
  public static int[] of(
      int nodes,
      Adjacency inputs,
      IntFunction<String> names,
      BiFunction<String, int[], InputException> refusal) {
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
          int[] cycle = cycle(path, input);
          throw refusal.apply(describe(cycle, names), cycle);
        }
      }
    }
    return order;
  }

  private static int[] cycle(IntList path, int first) {
    IntList cycle = new IntList();
    cycle.add(first);
    for (int node = path.pop(); node != first; node = path.pop()) {
      cycle.add(node);
    }
    return cycle.toArray();
  }

  private static String describe(int[] cycle, IntFunction<String> names) {
    StringBuilder message = new StringBuilder("the graph has a cycle: ");
    for (int i = 0; i < Math.min(cycle.length, PRINTED_NODES); i++) {
      message.append(names.apply(cycle[i])).append(" -> ");
    }
    if (cycle.length > PRINTED_NODES) {
      message.append("(").append(cycle.length - PRINTED_NODES).append(" more) -> ");
    }
    return message.append(names.apply(cycle[0])).toString();
  }
}
