package dev.redblue.scheduler.internal.search;

import dev.redblue.scheduler.Checker;
import dev.redblue.scheduler.Cost;
import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.Problem;
import dev.redblue.scheduler.SearchOptions;
import dev.redblue.scheduler.Strategy;
import dev.redblue.scheduler.internal.SlowMemoryPeak;
import dev.redblue.scheduler.internal.construct.DirectSending;

/** Judges the strategies that the search makes, by cost and slow memory. Threads may share it. */
final class CostEvaluator {
  /** The share of the cost that it pays to halve a large peak. */
  private static final double PRICE_OF_A_DOUBLING = 0.02;

  /** Beyond twice the first strategy's peak, the price grows with the square of the doublings. */
  private static final double PRICE_OF_HOARDING = 0.06;

  /** A peak is large beyond the sources, the sinks, all fast memory and so many values a shade. */
  private static final int HARMLESS_VALUES = 32;

  /** Any strategy within the bound beats one beyond it. */
  private static final double BEYOND_THE_BOUND = 1e100;

  private final Problem problem;
  private final long bound;
  private final double harmless;
  private final double ample;

  /**
   * A strategy with its price.
   *
   * @param draft what the search made, which sends through slow memory
   * @param strategy the same under the problem's rules
   * @param price its cost in parts
   * @param peak its slow memory
   * @param cost what the search lowers: its cost, with a surcharge for slow memory
   */
  record Verdict(Strategy draft, Strategy strategy, Cost price, long peak, double cost) {
    /** The better one, and this one if they tie. */
    Verdict or(Verdict other) {
      boolean leaner = other.price.total() <= price.total() && other.peak < peak;
      return other.cost < cost || (other.cost == cost && leaner) ? other : this;
    }
  }

  /** Improving a given strategy must not raise its cost, so there is no surcharge then. */
  CostEvaluator(Problem problem, SearchOptions options, Strategy first) {
    this.problem = problem;
    bound = options.slowMemory().orElse(Long.MAX_VALUE);
    Graph graph = problem.graph();
    double ends = 0;
    long largest = 0;
    for (int node = 0; node < graph.nodes(); node++) {
      ends += problem.isLoaded(node) || graph.outDegree(node) == 0 ? (double) graph.size(node) : 0;
      largest = Math.max(largest, graph.size(node));
    }
    double each = (double) problem.machine().memory() + HARMLESS_VALUES * (double) largest;
    harmless =
        options.start().isPresent()
            ? Double.POSITIVE_INFINITY
            : ends + each * problem.machine().shades();
    ample = Math.max(harmless, 2.0 * (double) SlowMemoryPeak.of(graph, first));
  }

  Verdict of(Strategy draft) {
    boolean ready = draft.rules().equals(problem.rules());
    Strategy strategy = ready ? draft : DirectSending.adapt(problem, draft);
    Cost price = Checker.check(problem.graph(), strategy);
    long peak = SlowMemoryPeak.of(problem.graph(), strategy);
    double surcharge =
        PRICE_OF_A_DOUBLING * doublings(peak, harmless)
            + PRICE_OF_HOARDING * doublings(peak, ample) * doublings(peak, ample);
    double cost = peak > bound ? BEYOND_THE_BOUND * (double) peak : price.total() * (1 + surcharge);
    return new Verdict(draft, strategy, price, peak, cost);
  }

  private static double doublings(long peak, double from) {
    return (double) peak > from ? StrictMath.log((double) peak / from) / StrictMath.log(2) : 0;
  }
}
