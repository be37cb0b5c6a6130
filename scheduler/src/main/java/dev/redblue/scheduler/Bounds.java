package dev.redblue.scheduler;

import dev.redblue.scheduler.internal.bounds.Butterfly;
import dev.redblue.scheduler.internal.bounds.Dominators;
import dev.redblue.scheduler.internal.bounds.EarliestStarts;
import dev.redblue.scheduler.internal.bounds.IndivisibleWeights;
import dev.redblue.scheduler.internal.bounds.MatrixProduct;

/**
 * Lower bounds on the parts of the cost. No valid strategy goes below any of them, so they add up.
 *
 * @param evenWork the work shared among k shades, rounded up to what the weights can sum to
 * @param criticalPath the work of the heaviest path
 * @param transfers g times the loads and saves that cannot be avoided
 * @param barriers L times the supersteps that cannot be avoided
 */
public record Bounds(double evenWork, double criticalPath, double transfers, double barriers) {
  /** The bounds of a problem, in time about linear in its graph. */
  public static Bounds of(Problem problem) {
    return parts(problem).bounds;
  }

  /**
   * The best bound on a problem's whole cost. It can exceed the sum of the parts, since no strategy
   * may have the least of each at once.
   */
  public static double onCost(Problem problem) {
    Parts parts = parts(problem);
    double transfers = parts.bounds.transfers;
    double bound = parts.bounds.total();
    if (problem.machine().latency() > 0) {
      bound = Math.max(bound, EarliestStarts.of(problem, false, false) + transfers);
    }
    if (problem.rules().sending() == Rules.Sending.MEMORY && problem.machine().g() > 0) {
      bound = Math.max(bound, EarliestStarts.of(problem, true, false) + parts.loads);
      bound = Math.max(bound, EarliestStarts.of(problem, true, true));
    }
    return bound;
  }

  /** With the cost of the loads alone, where values pass through slow memory. */
  private record Parts(Bounds bounds, double loads) {}

  private static Parts parts(Problem problem) {
    Graph graph = problem.graph();
    Machine machine = problem.machine();
    IndivisibleWeights work = new IndivisibleWeights();
    IndivisibleWeights loads = new IndivisibleWeights();
    IndivisibleWeights saves = new IndivisibleWeights();
    long loadedSize = 0;
    long savedSize = 0;
    for (int node = 0; node < graph.nodes(); node++) {
      boolean sink = graph.outDegree(node) == 0;
      if (!problem.isLoaded(node)) {
        work.add(graph.work(node));
        if (sink && problem.rules().sinks() == Rules.Sinks.SAVE) {
          saves.add(graph.traffic(node));
          savedSize += graph.size(node);
        }
      } else if (!sink) {
        loads.add(graph.traffic(node));
        loadedSize += graph.size(node);
      }
    }
    double reloads = Math.max(structuralLoads(problem), Dominators.loads(problem));
    double loaded =
        Math.max(Math.ceil(reloads / machine.shades()), loads.busiestOf(machine.shades()));
    double traffic =
        problem.rules().sending() == Rules.Sending.DIRECT
            ? Math.max(reloads, (double) Math.max(loads.total(), saves.total()))
            : loaded + saves.busiestOf(machine.shades());
    // A superstep starts and ends with at most k r in fast memory, and the first starts empty.
    long computing = Math.max(1, fillings(Math.max(loadedSize, savedSize), machine));
    long supersteps = work.isEmpty() ? 0 : computing + (loads.isEmpty() ? 0 : 1);
    Bounds bounds =
        new Bounds(
            work.busiestOf(machine.shades()),
            (double) criticalPath(problem),
            machine.g() * traffic,
            machine.latency() * (double) supersteps);
    return new Parts(bounds, machine.g() * loaded);
  }

  /** The sum of the parts. {@link #onCost} is at least this. */
  public double total() {
    return Math.max(evenWork, criticalPath) + transfers + barriers;
  }

  private static long fillings(long size, Machine machine) {
    return size == 0 ? 0 : Math.ceilDiv(Math.ceilDiv(size, machine.memory()), machine.shades());
  }

  private static long criticalPath(Problem problem) {
    Graph graph = problem.graph();
    long[] finish = new long[graph.nodes()];
    long longest = 0;
    for (int node : graph.topologicalOrder()) {
      for (int i = 0; i < graph.inDegree(node); i++) {
        finish[node] = Math.max(finish[node], finish[graph.input(node, i)]);
      }
      finish[node] += problem.isLoaded(node) ? 0 : graph.work(node);
      longest = Math.max(longest, finish[node]);
    }
    return longest;
  }

  /**
   * The traffic that all shades load together in a product or an FFT. One processor with a fast
   * memory of k r can mimic them, so its bound carries over. It presumes that sources are loaded.
   */
  private static double structuralLoads(Problem problem) {
    Graph graph = problem.graph();
    long size = Long.MAX_VALUE;
    long traffic = Long.MAX_VALUE;
    for (int node = 0; node < graph.nodes(); node++) {
      size = Math.min(size, graph.size(node));
      traffic = Math.min(traffic, graph.traffic(node));
    }
    if (problem.rules().sources() != Rules.Sources.LOAD || size == 0 || graph.edges() == 0) {
      return 0;
    }
    long valuesOnOneShade = problem.machine().memory() / size;
    double values = (double) valuesOnOneShade * problem.machine().shades();
    double loads = Math.max(MatrixProduct.loads(graph, values), Butterfly.loads(graph, values));
    return Math.floor(loads) * (double) traffic;
  }
}
