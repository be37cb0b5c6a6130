package dev.redblue.scheduler.internal.exact;

import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.Problem;
import dev.redblue.scheduler.Rules;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** A graph of up to 64 nodes, with a set of nodes as the bits of a long. */
final class NodeSets {
  final long[] inputs;
  final long sinks;
  final long loaded;

  /** The nodes that cannot be had again by computing them. */
  final long once;

  /** The sources that a lone shade computes again for no more than a load would cost. */
  final long neverWorthSaving;

  /** Whether all nodes have the same work and the same traffic. */
  final boolean uniform;

  private final Graph graph;
  private final long[] ancestors;

  NodeSets(Problem problem) {
    graph = problem.graph();
    inputs = new long[graph.nodes()];
    ancestors = new long[graph.nodes()];
    for (int node : graph.topologicalOrder()) {
      for (int i = 0; i < graph.inDegree(node); i++) {
        inputs[node] |= 1L << graph.input(node, i);
      }
      ancestors[node] = (1L << node) | ancestors(inputs[node]);
    }
    sinks = where(node -> graph.outDegree(node) == 0);
    loaded = where(problem::isLoaded);
    once = where(node -> !problem.mayRecompute(node));
    boolean lone =
        problem.machine().shades() == 1 && problem.rules().sending() == Rules.Sending.MEMORY;
    long cheapSources =
        where(
            node ->
                graph.inDegree(node) == 0
                    && (double) graph.work(node)
                        <= problem.machine().g() * (double) graph.traffic(node));
    neverWorthSaving = lone ? cheapSources & ~once & ~sinks : 0;
    uniform =
        where(node -> graph.work(node) != graph.work(0) || graph.traffic(node) != graph.traffic(0))
            == 0;
  }

  /** The nodes, and all that they depend on. */
  long ancestors(long nodes) {
    long all = 0;
    for (long rest = nodes; rest != 0; rest &= rest - 1) {
      all |= ancestors[Long.numberOfTrailingZeros(rest)];
    }
    return all;
  }

  long size(long nodes) {
    long sum = 0;
    for (long rest = nodes; rest != 0; rest &= rest - 1) {
      sum += graph.size(Long.numberOfTrailingZeros(rest));
    }
    return sum;
  }

  long traffic(long nodes) {
    long sum = 0;
    for (long rest = nodes; rest != 0; rest &= rest - 1) {
      sum += graph.traffic(Long.numberOfTrailingZeros(rest));
    }
    return sum;
  }

  private long where(IntPredicate test) {
    return IntStream.range(0, graph.nodes()).filter(test).mapToLong(node -> 1L << node).sum();
  }
}
