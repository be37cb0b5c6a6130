package dev.redblue.runtime.internal;

import dev.redblue.runtime.RawKernel;
import dev.redblue.runtime.support.Lines;
import dev.redblue.scheduler.Graph;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.IntToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * A frozen task graph.
 *
 * @param graph the model's view of it, with sizes in lines
 * @param userNodes how many nodes the user added; the graph may have one more, of no size
 * @param kernels each node's kernel, or null for an input
 * @param arguments each node's inputs as its kernel sees them, repeats included
 * @param lengths each node's number of doubles
 * @param residence the values that outlast a run
 * @param version the version of its kernels, or ""
 */
public record TaskTable(
    Graph graph,
    int userNodes,
    @Nullable RawKernel[] kernels,
    int[][] arguments,
    int[] lengths,
    ResidentValues residence,
    String version) {

  /** The model's graph with other work. */
  public Graph reweighted(IntToLongFunction work) {
    Graph.Builder copy = Graph.builder();
    for (int node = 0; node < graph.nodes(); node++) {
      copy.addNode(work.applyAsLong(node), graph.size(node), graph.traffic(node));
      copy.name(node, graph.name(node));
      if (graph.computedOnce(node)) {
        copy.computeOnce(node);
      }
    }
    for (int node = 0; node < graph.nodes(); node++) {
      for (int i = 0; i < graph.inDegree(node); i++) {
        copy.addEdge(graph.input(node, i), node);
      }
    }
    return copy.build();
  }

  /** The kernel of a node that is not an input. */
  public RawKernel kernel(int node) {
    return Objects.requireNonNull(kernels[node]);
  }

  /** Whether the node's value is given to each run. */
  public boolean isInput(int node) {
    return kernels[node] == null;
  }

  /** Whether the node's value is a result of each run. */
  public boolean isOutput(int node) {
    return graph.outDegree(node) == 0;
  }

  /** Whether any node is an input. */
  public boolean hasInputs() {
    for (RawKernel kernel : kernels) {
      if (kernel == null) {
        return true;
      }
    }
    return false;
  }

  /** Whether every kernel is of a family, and so one that can be timed beforehand. */
  public boolean hasOnlyFamilies() {
    return Arrays.stream(kernels)
        .allMatch(k -> k == null || k instanceof SliceKernel || !k.family().isEmpty());
  }

  /** The largest scratch that a kernel asks for. */
  public int scratchLines() {
    int most = 0;
    for (RawKernel kernel : kernels) {
      most = Math.max(most, kernel == null ? 0 : Lines.of(kernel.scratch()));
    }
    return most;
  }

  /** The least fast memory that works, in bytes. */
  public long leastFastMemory() {
    return (graph.leastMemory() + scratchLines()) * Lines.BYTES;
  }
}
