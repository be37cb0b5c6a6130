package dev.redblue.runtime;

import dev.redblue.runtime.internal.Lines;
import dev.redblue.runtime.internal.Residence;
import dev.redblue.runtime.internal.TaskTable;
import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.InputException;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Freezes a task graph into the model's graph and the arrays that the workers read. */
final class Tasks {
  private Tasks() {}

  static TaskTable of(TaskGraph source) {
    List<Node> nodes = source.nodes();
    boolean hasInputs = nodes.stream().anyMatch(node -> node.kernel == null);
    // The model's sources are all loaded or all computed. Where a graph has both kinds, the
    // computed ones read an extra input of no size, which stands last.
    boolean mixed = hasInputs && nodes.stream().anyMatch(Tasks::isComputedSource);
    int count = nodes.size() + (mixed ? 1 : 0);
    Graph.Builder graph = Graph.builder();
    @Nullable RawKernel[] kernels = new RawKernel[count];
    int[][] inputs = new int[count][];
    int[] lengths = new int[count];
    for (Node node : nodes) {
      int id = graph.addNode(node.work, Lines.of(node.length()), Lines.of(node.length()));
      graph.name(id, node.name());
      if (node.once) {
        graph.computeOnce(id);
      }
      for (int input : node.inputs) {
        graph.addEdge(input, id);
      }
      kernels[id] = node.kernel;
      inputs[id] = node.inputs;
      lengths[id] = node.length();
    }
    if (mixed) {
      int start = graph.addNode(0, 0, 0);
      graph.name(start, "(start)");
      inputs[start] = new int[0];
      nodes.stream().filter(Tasks::isComputedSource).forEach(n -> graph.addEdge(start, n.id()));
    }
    Graph built = graph.build();
    return new TaskTable(
        built, nodes.size(), kernels, inputs, lengths, residence(nodes, built), source.version);
  }

  private static Residence residence(List<Node> nodes, Graph graph) {
    BitSet resident = new BitSet();
    Map<Integer, Integer> carried = new HashMap<>();
    for (Node node : nodes) {
      resident.set(node.id(), node.resident);
      if (node.carriedTo >= 0) {
        if (graph.outDegree(node.id()) > 0) {
          throw new InputException(
              "node " + node + " is carried, but other nodes read it; carry a slice of it");
        }
        carried.put(node.id(), node.carriedTo);
      }
    }
    return new Residence(resident, carried);
  }

  private static boolean isComputedSource(Node node) {
    return node.kernel != null && node.inputs.length == 0;
  }
}
