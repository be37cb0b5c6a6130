package dev.redblue.runtime.internal;

import dev.redblue.runtime.RawKernel;
import dev.redblue.runtime.support.Lines;
import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.InputException;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Freezes a task graph into the model's graph and the arrays that the workers read. */
public final class TaskTableBuilder {
  private TaskTableBuilder() {}

  /**
   * A node as its user described it.
   *
   * @param name its name
   * @param length the doubles in its value
   * @param kernel null for an input
   * @param inputs the numbers of the nodes that it reads
   * @param work its work
   * @param once whether it must not be computed twice
   * @param resident whether it is an input that outlasts a run
   * @param carriedTo the input that takes its value for the next run, or -1
   */
  public record Task(
      String name,
      int length,
      @Nullable RawKernel kernel,
      int[] inputs,
      long work,
      boolean once,
      boolean resident,
      int carriedTo) {
    private boolean isComputedSource() {
      return kernel != null && inputs.length == 0;
    }
  }

  /** The table of tasks that are numbered by their place in the list. */
  public static TaskTable build(List<Task> tasks, String version) {
    boolean hasInputs = tasks.stream().anyMatch(task -> task.kernel == null);
    // The model's sources are all loaded or all computed. Where a graph has both kinds, the
    // computed ones read an extra input of no size, which stands last.
    boolean mixed = hasInputs && tasks.stream().anyMatch(Task::isComputedSource);
    int count = tasks.size() + (mixed ? 1 : 0);
    Graph.Builder graph = Graph.builder();
    @Nullable RawKernel[] kernels = new RawKernel[count];
    int[][] inputs = new int[count][];
    int[] lengths = new int[count];
    for (Task task : tasks) {
      int id = graph.addNode(task.work, Lines.of(task.length), Lines.of(task.length));
      graph.name(id, task.name);
      if (task.once) {
        graph.computeOnce(id);
      }
      for (int input : task.inputs) {
        graph.addEdge(input, id);
      }
      kernels[id] = task.kernel;
      inputs[id] = task.inputs;
      lengths[id] = task.length;
    }
    if (mixed) {
      int start = graph.addNode(0, 0, 0);
      graph.name(start, "(start)");
      inputs[start] = new int[0];
      IntStream.range(0, start)
          .filter(id -> tasks.get(id).isComputedSource())
          .forEach(id -> graph.addEdge(start, id));
    }
    Graph built = graph.build();
    return new TaskTable(
        built, tasks.size(), kernels, inputs, lengths, residents(tasks, built), version);
  }

  private static ResidentValues residents(List<Task> tasks, Graph graph) {
    BitSet resident = new BitSet();
    Map<Integer, Integer> carried = new HashMap<>();
    for (int id = 0; id < tasks.size(); id++) {
      Task task = tasks.get(id);
      resident.set(id, task.resident);
      if (task.carriedTo >= 0) {
        if (graph.outDegree(id) > 0) {
          throw new InputException(
              "node " + task.name + " is carried, but other nodes read it; carry a slice of it");
        }
        carried.put(id, task.carriedTo);
      }
    }
    return new ResidentValues(resident, carried);
  }
}
