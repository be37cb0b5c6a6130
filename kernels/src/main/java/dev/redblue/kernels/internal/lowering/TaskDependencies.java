package dev.redblue.kernels.internal.lowering;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** How a draft's tasks and stages depend on each other, counting only the nodes that are needed. */
final class TaskDependencies {
  /** A typical g: the operations that take as long as moving a double. */
  static final double FLOPS_PER_MOVED_DOUBLE = 40;

  private static final int STREAMING_READERS = 8;

  /** Each task's work, with its share of loading the graph's inputs. */
  final double[] weights;

  /** The other tasks that each task reads. */
  final int[][] producers;

  /** Each stage's tasks that have a needed node. */
  final List<List<Integer>> tasksOfStage = new ArrayList<>();

  final List<Edge> edges;

  /** For each of the graph's inputs that two stages stream, a task of each that reads it. */
  final List<SharedInput> sharedInputs = new ArrayList<>();

  record SharedInput(int firstTask, int secondTask, int doubles) {}

  /** What one stage reads of another. */
  static final class Edge {
    final int from;
    final int to;
    long doubles;

    /** The most tasks of the earlier stage that one node reads. */
    int fanIn;

    Edge(int from, int to) {
      this.from = from;
      this.to = to;
    }
  }

  TaskDependencies(Draft draft, boolean[] needed) {
    int tasks = draft.tasks.size();
    weights = new double[tasks];
    int[] readers = new int[needed.length];
    List<List<Integer>> read = new ArrayList<>();
    for (int task = 0; task < tasks; task++) {
      read.add(new ArrayList<>(2));
    }
    for (int node = 0; node < needed.length; node++) {
      for (int input : draft.node(node).inputs) {
        readers[input] += needed[node] ? 1 : 0;
      }
    }
    Map<Long, Edge> between = new HashMap<>();
    int[] countedFor = new int[needed.length];
    Arrays.fill(countedFor, Draft.NONE);
    for (int number = 0; number < needed.length; number++) {
      Draft.Node node = draft.node(number);
      if (!needed[number] || node.task == Draft.NONE) {
        continue;
      }
      int stage = draft.tasks.get(node.task).stage();
      weights[node.task] +=
          1.0 + node.work + (readers[number] == 0 ? FLOPS_PER_MOVED_DOUBLE * node.length : 0);
      int fanIn = 0;
      int last = Draft.NONE;
      for (int input : node.inputs) {
        Draft.Node source = draft.node(input);
        if (source.task == Draft.NONE) {
          weights[node.task] += FLOPS_PER_MOVED_DOUBLE * source.length / readers[input];
        } else if (source.task != node.task) {
          if (source.task != last) {
            read.get(node.task).add(source.task);
            fanIn++;
          }
          last = source.task;
          int from = draft.tasks.get(source.task).stage();
          if (from != stage) {
            Edge edge =
                between.computeIfAbsent(
                    (long) from * draft.stages.size() + stage, _ -> new Edge(from, stage));
            edge.doubles += countedFor[input] == stage ? 0 : source.length;
            edge.fanIn = Math.max(edge.fanIn, fanIn);
            countedFor[input] = stage;
          }
        }
      }
    }
    producers =
        read.stream()
            .map(list -> list.stream().mapToInt(task -> task).toArray())
            .toArray(int[][]::new);
    edges = List.copyOf(between.values());
    findSharedInputs(draft, needed, readers);
    draft.stages.forEach(_ -> tasksOfStage.add(new ArrayList<>()));
    for (int task = 0; task < tasks; task++) {
      if (weights[task] > 0) {
        tasksOfStage.get(draft.tasks.get(task).stage()).add(task);
      }
    }
  }

  /** An input with many readers is held for its reuse, and not streamed. */
  private void findSharedInputs(Draft draft, boolean[] needed, int[] readers) {
    int[] firstTask = new int[needed.length];
    Arrays.fill(firstTask, Draft.NONE);
    for (int number = 0; number < needed.length; number++) {
      int task = draft.node(number).task;
      for (int input : needed[number] ? draft.node(number).inputs : new int[0]) {
        if (draft.node(input).task != Draft.NONE || readers[input] > STREAMING_READERS) {
          continue;
        }
        if (firstTask[input] == Draft.NONE) {
          firstTask[input] = task;
        } else if (draft.tasks.get(firstTask[input]).stage() != draft.tasks.get(task).stage()) {
          sharedInputs.add(new SharedInput(firstTask[input], task, draft.node(input).length));
        }
      }
    }
  }
}
