package dev.redblue.cli;

import dev.redblue.scheduler.Graph;
import java.util.Arrays;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "info",
    description = "Print a graph's nodes, edges, depth, largest in-degree and least r.",
    footer = {"", "Example:", "  redblue info graph.dot"})
final class InfoCommand implements Subcommand {
  @Mixin GraphInput input;
  @Mixin Output output;

  @Override
  public Integer call() {
    Graph graph = input.read(output);
    int nodes = graph.nodes();
    long sources = IntStream.range(0, nodes).filter(node -> graph.inDegree(node) == 0).count();
    long sinks = IntStream.range(0, nodes).filter(node -> graph.outDegree(node) == 0).count();
    int inDegree = IntStream.range(0, nodes).map(graph::inDegree).max().orElse(0);
    Summary summary = new Summary();
    add(summary, "nodes", "nodes", nodes);
    add(summary, "edges", "edges", graph.edges());
    add(summary, "sources", "sources", sources);
    add(summary, "sinks", "sinks", sinks);
    add(summary, "depth", "depth", depth(graph));
    add(summary, "largest in-degree", "maxInDegree", inDegree);
    add(summary, "total work", "totalWork", graph.totalWork());
    add(summary, "least r", "leastMemory", graph.leastMemory());
    add(summary, "fingerprint", "fingerprint", graph.fingerprint());
    output.print(summary);
    return OK;
  }

  private static void add(Summary summary, String label, String key, Object value) {
    summary.line(label, value.toString()).key(key, value);
  }

  /** The number of nodes on a longest path. */
  private static int depth(Graph graph) {
    int[] depths = new int[graph.nodes()];
    for (int node : graph.topologicalOrder()) {
      for (int i = 0; i < graph.inDegree(node); i++) {
        depths[node] = Math.max(depths[node], depths[graph.input(node, i)]);
      }
      depths[node]++;
    }
    return Arrays.stream(depths).max().orElse(0);
  }
}
