package dev.redblue.kernels.internal.lowering;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;

/**
 * Orders the nodes of each component so that values are short-lived: depth first from its results,
 * and a reader that needs no more room than the value just made comes at once, while that is
 * cached.
 */
final class NodeOrder {
  private final Draft draft;
  private final boolean dearInputs;
  private final List<List<Integer>> readers = new ArrayList<>();
  private final int[] previousInTask;
  private final int[] lastOfTask;
  private final int[] componentOfTask;

  /** The nodes that are computed, and the graph's inputs that have been read. */
  private final boolean[] done;

  private final int[] nextInput;
  private int component;
  private List<Integer> order = new ArrayList<>();

  /** If inputs are dear, their readers also come at once. */
  NodeOrder(Draft draft, boolean[] needed, boolean dearInputs) {
    this.dearInputs = dearInputs;
    this.draft = draft;
    done = new boolean[needed.length];
    nextInput = new int[needed.length];
    previousInTask = new int[needed.length];
    lastOfTask = new int[draft.tasks.size()];
    componentOfTask = new int[draft.tasks.size()];
    Arrays.fill(lastOfTask, Draft.NONE);
    Arrays.fill(previousInTask, Draft.NONE);
    for (int number = 0; number < needed.length; number++) {
      Draft.Node node = draft.node(number);
      readers.add(new ArrayList<>(2));
      if (needed[number] && node.task != Draft.NONE) {
        for (int input : node.inputs) {
          readers.get(input).add(number);
        }
        if (!node.follows) {
          previousInTask[number] = lastOfTask[node.task];
          lastOfTask[node.task] = number;
        }
      }
    }
  }

  /** The nodes of the next component. */
  List<Integer> of(int[] tasks) {
    component++;
    order = new ArrayList<>();
    Arrays.stream(tasks).forEach(task -> componentOfTask[task] = component);
    for (int task : tasks) {
      if (!isReadWithin(lastOfTask[task])) {
        demand(lastOfTask[task]);
      }
    }
    Arrays.stream(tasks).forEach(task -> demand(lastOfTask[task]));
    return order;
  }

  private boolean isWithin(int node) {
    return draft.node(node).task != Draft.NONE
        && componentOfTask[draft.node(node).task] == component;
  }

  private boolean isReadWithin(int node) {
    for (int reader : readers.get(node)) {
      if (draft.node(reader).follows ? isReadWithin(reader) : isWithin(reader)) {
        return true;
      }
    }
    return false;
  }

  private void demand(int goal) {
    Deque<Integer> path = new ArrayDeque<>(List.of(goal));
    while (!path.isEmpty()) {
      int node = path.peek();
      int missing = done[node] ? Draft.NONE : missingFor(node);
      if (missing != Draft.NONE) {
        path.push(missing);
      } else if (!done[path.pop()]) {
        computeAndGoOn(node);
      }
    }
  }

  /** A node of the component that must come first, if one is left. */
  private int missingFor(int node) {
    if (previousInTask[node] != Draft.NONE && !done[previousInTask[node]]) {
      return previousInTask[node];
    }
    int[] inputs = draft.node(node).inputs;
    for (; nextInput[node] < inputs.length; nextInput[node]++) {
      if (!done[inputs[nextInput[node]]] && isWithin(inputs[nextInput[node]])) {
        return inputs[nextInput[node]];
      }
    }
    return Draft.NONE;
  }

  private void computeAndGoOn(int first) {
    Deque<Integer> fresh = new ArrayDeque<>();
    compute(first, fresh);
    while (!fresh.isEmpty()) {
      int value = fresh.pop();
      for (int reader : readers.get(value)) {
        if (!done[reader]
            && isWithin(reader)
            && missingFor(reader) == Draft.NONE
            && isNoLarger(reader, value)) {
          compute(reader, fresh);
        }
      }
    }
  }

  private boolean isNoLarger(int reader, int value) {
    long doubles = draft.node(reader).length;
    for (int input : draft.node(reader).inputs) {
      doubles += done[input] ? 0 : draft.node(input).length;
    }
    return doubles <= draft.node(value).length * 5L / 4;
  }

  /** Slices come last and in rising order, so that they can take over the room of their whole. */
  private void compute(int node, Deque<Integer> fresh) {
    done[node] = true;
    order.add(node);
    fresh.push(node);
    for (int input : draft.node(node).inputs) {
      if (dearInputs && !done[input] && draft.node(input).task == Draft.NONE) {
        fresh.addLast(input);
      }
      done[input] = true;
    }
    List<Integer> followers = new ArrayList<>(readers.get(node));
    followers.removeIf(reader -> !draft.node(reader).follows);
    followers.sort(
        Comparator.comparingInt(f -> draft.node(f).kernel == null ? draft.node(f).sliceStart : -1));
    for (int follower : followers) {
      done[follower] = true;
      order.add(follower);
    }
    for (int follower : followers) {
      fresh.push(follower);
      readers.get(follower).stream()
          .filter(reader -> draft.node(reader).follows)
          .forEach(reader -> compute(reader, fresh));
    }
  }
}
