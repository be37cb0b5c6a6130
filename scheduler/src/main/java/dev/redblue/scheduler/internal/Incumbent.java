package dev.redblue.scheduler.internal;

import dev.redblue.scheduler.Checker;
import dev.redblue.scheduler.Cost;
import dev.redblue.scheduler.Problem;
import dev.redblue.scheduler.Solution;
import dev.redblue.scheduler.Strategy;
import java.util.Objects;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/** The cheapest strategy and the highest lower bound so far. One thread uses it at a time. */
public final class Incumbent {
  /** Sums of fractional costs in another order differ by less than this share. */
  private static final double ROUNDING = 1e-14;

  private final Problem problem;
  private final DoubleConsumer progress;
  private double lowerBound;
  private @Nullable Strategy strategy;
  private @Nullable Cost cost;

  /** Starts with no strategy. */
  public Incumbent(Problem problem, double lowerBound, DoubleConsumer progress) {
    this.problem = problem;
    this.progress = progress;
    this.lowerBound = lowerBound;
  }

  /** Checks a strategy, keeps it if it is the cheapest, and returns its cost. */
  public double offer(Strategy candidate) {
    Cost price = Checker.check(problem.graph(), candidate);
    keep(candidate, price);
    return price.total();
  }

  /** Keeps a strategy that the checker has priced, if it is the cheapest. */
  public void keep(Strategy candidate, Cost price) {
    if (price.total() < cost()) {
      strategy = candidate;
      cost = price;
      progress.accept(price.total());
    }
  }

  /** Records that no strategy costs less than this. */
  public void prove(double bound) {
    lowerBound = Math.max(lowerBound, bound);
  }

  /** The lowest cost, which is infinite at first. */
  public double cost() {
    return cost == null ? Double.POSITIVE_INFINITY : cost.total();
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
