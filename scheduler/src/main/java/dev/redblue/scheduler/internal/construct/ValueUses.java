package dev.redblue.scheduler.internal.construct;

import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.Problem;
import dev.redblue.scheduler.internal.CountingSort;
import dev.redblue.scheduler.support.IntList;
import java.util.Arrays;

/**
 * Every place where a sequence touches a value: for each task its inputs, then its output. A slot
 * stands for one value on one shade.
 */
final class ValueUses {
  /** The next reader of a value that its shade does not read again. */
  static final int NEVER = Integer.MAX_VALUE;

  /** For each task, its first use. */
  final int[] start;

  final int[] slot;

  /** For each use, the next task of the shade that reads the value, unless it is remade first. */
  final int[] nextReader;

  final int[] nodeOfSlot;

  /** For each node, whether a shade reads it without having computed it. */
  final boolean[] shared;

  ValueUses(Problem problem, TaskSequence sequence) {
    Graph graph = problem.graph();
    int tasks = sequence.nodes.length;
    start = new int[tasks + 1];
    for (int task = 0; task < tasks; task++) {
      start[task + 1] = start[task] + graph.inDegree(sequence.nodes[task]) + 1;
    }
    slot = new int[start[tasks]];
    nextReader = new int[start[tasks]];
    int[] byShade =
        CountingSort.sort(
            CountingSort.identity(tasks), problem.machine().shades(), t -> sequence.shades[t]);
    int[] latestSlot = new int[graph.nodes()];
    Arrays.fill(latestSlot, -1);
    IntList nodes = new IntList(slot.length);
    IntList firstReader = new IntList(slot.length);
    int firstSlotOfShade = 0;
    for (int i = tasks - 1; i >= 0; i--) {
      int task = byShade[i];
      if (i + 1 < tasks && sequence.shades[task] != sequence.shades[byShade[i + 1]]) {
        firstSlotOfShade = nodes.size();
      }
      int node = sequence.nodes[task];
      int degree = graph.inDegree(node);
      for (int j = 0; j <= degree; j++) {
        int value = j < degree ? graph.input(node, j) : node;
        if (latestSlot[value] < firstSlotOfShade) {
          latestSlot[value] = nodes.size();
          nodes.add(value);
          firstReader.add(NEVER);
        }
        slot[start[task] + j] = latestSlot[value];
        nextReader[start[task] + j] = firstReader.get(latestSlot[value]);
        firstReader.set(latestSlot[value], j < degree ? task : NEVER);
      }
    }
    nodeOfSlot = nodes.toArray();
    shared = new boolean[graph.nodes()];
    for (int i = 0; i < nodeOfSlot.length; i++) {
      shared[nodeOfSlot[i]] |= firstReader.get(i) != NEVER;
    }
  }
}
