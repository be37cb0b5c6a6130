package dev.redblue.scheduler.internal;

import dev.redblue.scheduler.Checker;
import dev.redblue.scheduler.Cost;
import dev.redblue.scheduler.Problem;
import dev.redblue.scheduler.SearchOptions;
import dev.redblue.scheduler.Solution;
import dev.redblue.scheduler.Strategy;
import java.util.Objects;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/** The best strategy and the highest lower bound so far. One thread uses it at a time. */
public final class Incumbent {
  /** Sums of fractional costs in another order differ by less than this share. */
  private static final double ROUNDING = 1e-14;

  private final Problem problem;
  private final DoubleConsumer progress;
  private final long slowMemory;
  private double lowerBound;
  private double reported = Double.POSITIVE_INFINITY;
  private boolean fits;
  private @Nullable Strategy strategy;
  private @Nullable Cost cost;

  /** Starts with no strategy. */
  public Incumbent(Problem problem, double lowerBound, SearchOptions options) {
    this.problem = problem;
    progress = options.progress();
    slowMemory = options.slowMemory().orElse(Long.MAX_VALUE);
    this.lowerBound = lowerBound;
  }

  /**
   * Checks a strategy, keeps it if it is the first or fits and is cheaper, and returns its cost.
   */
  public double offer(Strategy candidate) {
    Cost price = Checker.check(problem.graph(), candidate);
    if (strategy == null || (price.total() < cost() && fits(candidate))) {
      adopt(candidate, price);
    }
    return price.total();
  }

  /** Takes a strategy that the checker has priced in place of its own. */
  public void adopt(Strategy candidate, Cost price) {
    strategy = candidate;
    cost = price;
    fits = fits(candidate);
    if (price.total() < reported) {
      reported = price.total();
      progress.accept(reported);
    }
  }

  private boolean fits(Strategy candidate) {
    return slowMemory == Long.MAX_VALUE
        || SlowMemoryPeak.of(problem.graph(), candidate) <= slowMemory;
  }

  /** Records that no strategy costs less than this. */
  public void prove(double bound) {
    lowerBound = Math.max(lowerBound, bound);
  }

  /** The cost, which is infinite until a strategy fits slow memory. */
  public double cost() {
    return cost == null || !fits ? Double.POSITIVE_INFINITY : cost.total();
  }

  /** Whether the cost is at most a share above the lower bound. */
  public boolean isWithin(double gap) {
    return cost() <= lowerBound * (1 + gap + ROUNDING);
  }

  /** The result, once a strategy has been offered. */
  public Solution solution() {
    return new Solution(
        Objects.requireNonNull(strategy),
        Objects.requireNonNull(cost),
        isWithin(0) ? cost() : lowerBound);
  }
}
