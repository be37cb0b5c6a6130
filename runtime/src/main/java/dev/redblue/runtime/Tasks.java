package dev.redblue.runtime;

import dev.redblue.runtime.internal.Lines;
import dev.redblue.runtime.internal.TaskTable;
import dev.redblue.scheduler.Graph;
import java.util.List;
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
    return new TaskTable(graph.build(), nodes.size(), kernels, inputs, lengths, source.version);
  }

  private static boolean isComputedSource(Node node) {
    return node.kernel != null && node.inputs.length == 0;
  }
}
