package dev.redblue.cli.run;

import dev.redblue.kernels.support.WorkloadPlan;
import dev.redblue.runtime.Node;
import dev.redblue.runtime.Plan;
import dev.redblue.runtime.TaskGraph;
import dev.redblue.runtime.Transfer;
import dev.redblue.runtime.support.Lines;
import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.Machine;
import dev.redblue.scheduler.Strategy;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** A graph file as a task graph, whose nodes are numbered anew so that inputs come first. */
final class GraphTiling {
  private final GraphWorkload workload;
  private final TaskGraph tasks = new TaskGraph();
  private final int[] fileNodes;
  private final Node[] taskNodes;

  GraphTiling(GraphWorkload workload) {
    this.workload = workload;
    tasks.version("synthetic kernels 1");
    Graph graph = workload.graph;
    fileNodes = graph.topologicalOrder();
    taskNodes = new Node[graph.nodes()];
    Set<String> names = new HashSet<>();
    for (int node : fileNodes) {
      String name = graph.name(node);
      while (!names.add(name)) {
        name += " #" + node;
      }
      taskNodes[node] =
          workload.isLoaded(node) ? tasks.input(name, workload.length(node)) : computed(name, node);
    }
  }

  private Node computed(String name, int node) {
    Node[] inputs = new Node[workload.graph.inDegree(node)];
    Arrays.setAll(inputs, i -> taskNodes[workload.graph.input(node, i)]);
    SyntheticKernel kernel = workload.kernel(node);
    return tasks.rawNode(name, workload.length(node), kernel, inputs).work(kernel.steps());
  }

  /** The lines that hold any values whose sizes in the file add up to so much. */
  long lines(long size) {
    return Math.min(size, Long.MAX_VALUE / Lines.BYTES / Lines.of(workload.unit))
        * Lines.of(workload.unit);
  }

  /** A strategy for the file's graph, move for move on the task graph. */
  Strategy translate(Strategy given) {
    Machine machine = given.machine();
    Strategy.Builder moves =
        Strategy.builder(
            new Machine(machine.shades(), lines(machine.memory()), machine.g(), machine.latency()),
            given.rules());
    for (int superstep = 0; superstep < given.supersteps(); superstep++) {
      moves.superstep();
      for (int i = given.start(superstep); i < given.start(superstep + 1); i++) {
        moves.add(given.shade(i), given.move(i), taskNodes[given.node(i)].id(), given.peer(i));
      }
    }
    return moves.build();
  }

  TaskGraph graph() {
    return tasks;
  }

  Transfer feed(List<MemorySegment> operands) {
    MemorySegment sources = operands.getFirst();
    return (node, memory, offset) -> workload.readSource(sources, fileNodes[node], memory, offset);
  }

  Transfer drain(MemorySegment result) {
    return (node, memory, offset) -> workload.writeSink(result, fileNodes[node], memory, offset);
  }

  /** A plan of {@link #graph}, with this tiling's transfers. */
  WorkloadPlan with(Plan plan) {
    return new Planned(this, plan);
  }

  private record Planned(GraphTiling tiling, Plan plan) implements WorkloadPlan {
    @Override
    public int tile() {
      return tiling.workload.unit;
    }

    @Override
    public Transfer feed(List<MemorySegment> operands) {
      return tiling.feed(operands);
    }

    @Override
    public Transfer drain(MemorySegment result) {
      return tiling.drain(result);
    }
  }
}
