package dev.redblue.kernels.internal.lowering;

import dev.redblue.runtime.RawKernel;
import dev.redblue.runtime.support.DiskBudget;
import dev.redblue.scheduler.InputException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The nodes of a program while its operations lay them, in their tasks and stages. */
final class Draft {
  static final int NONE = -1;

  final List<Node> nodes = new ArrayList<>();
  final List<Task> tasks = new ArrayList<>();

  /** For each stage, the stage that it must follow even without reading it, or {@link #NONE}. */
  final List<Integer> stages = new ArrayList<>();

  private final long memory;
  private long edges;
  private long constantBytes;

  /** It refuses to grow beyond a bound on memory. */
  Draft(long memory) {
    this.memory = memory;
  }

  /** A node. One without a task is an input of the graph, and one without a kernel a slice. */
  static final class Node {
    final String name;
    final int length;
    final long work;
    final @Nullable RawKernel kernel;
    final int[] inputs;
    final int task;
    int sliceStart;

    /**
     * Whether it is computed right after its one input, and has no place of its own in its task.
     */
    boolean follows;

    Node(String name, int length, long work, @Nullable RawKernel kernel, int[] inputs, int task) {
      this.name = name;
      this.length = length;
      this.work = work;
      this.kernel = kernel;
      this.inputs = inputs;
      this.task = task;
    }
  }

  /** A task, with the shade that it names or {@link #NONE}. */
  record Task(int stage, int shade) {}

  Node node(int number) {
    return nodes.get(number);
  }

  int newStage(int after) {
    stages.add(after);
    return stages.size() - 1;
  }

  int newTask(int stage, int shade) {
    tasks.add(new Task(stage, shade));
    return tasks.size() - 1;
  }

  int input(String name, int length) {
    return add(name, length, 0, null, NONE);
  }

  /** An input whose values the plan keeps. */
  int constant(String name, int length) {
    constantBytes += (long) length * Double.BYTES;
    return input(name, length);
  }

  int add(String name, int length, long work, @Nullable RawKernel kernel, int task, int... inputs) {
    nodes.add(new Node(name, length, work, kernel, inputs, task));
    edges += inputs.length;
    long needed = DiskBudget.ofGraph(nodes.size(), edges) + DiskBudget.ofConstants(constantBytes);
    if (needed > memory) {
      throw new InputException(
          ("%d bytes of memory are too few for this plan, whose graph alone needs more: its first"
               + " %d nodes, %d edges and %d bytes of constants take %d. More memory allows larger"
               + " tiles, and so fewer nodes")
              .formatted(memory, nodes.size(), edges, constantBytes, needed));
    }
    return nodes.size() - 1;
  }

  /** Adds a node that runs right after the one that it reads. Without a kernel it is a slice. */
  int follow(int leader, String suffix, int length, long work, @Nullable RawKernel kernel) {
    Node whole = node(leader);
    boolean computed = whole.task != NONE;
    int task = computed ? whole.task : newTask(newStage(NONE), NONE);
    int number = add(whole.name + suffix, length, work, kernel, task, leader);
    node(number).follows = computed;
    return number;
  }

  int slice(int whole, int from, int length) {
    int number = follow(whole, "+" + from, length, 0, null);
    node(number).sliceStart = from;
    return number;
  }

  /** Which nodes some depend on, themselves included. */
  boolean[] neededBy(Iterable<Integer> results) {
    boolean[] needed = new boolean[nodes.size()];
    results.forEach(node -> needed[node] = true);
    for (int node = needed.length - 1; node >= 0; node--) {
      for (int input : node(node).inputs) {
        needed[input] |= needed[node];
      }
    }
    return needed;
  }
}
