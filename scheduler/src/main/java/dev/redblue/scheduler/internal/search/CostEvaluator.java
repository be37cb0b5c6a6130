package dev.redblue.scheduler.internal.search;

import dev.redblue.scheduler.Checker;
import dev.redblue.scheduler.Cost;
import dev.redblue.scheduler.Problem;
import dev.redblue.scheduler.Strategy;
import dev.redblue.scheduler.internal.construct.DirectSending;
import dev.redblue.scheduler.internal.construct.PrematureValues;

/** Prices the strategies that the search makes. Threads may share it. */
final class CostEvaluator {
  private final Problem problem;
  private final PrematureValues premature;
  private final int mostHoarded;

  /**
   * A strategy with its price.
   *
   * @param draft what the search made, which sends through slow memory
   * @param strategy the same under the problem's rules
   * @param price its cost in parts
   * @param cost its cost, or infinity if it makes too many values early
   */
  record Verdict(Strategy draft, Strategy strategy, Cost price, double cost) {
    /** The cheaper one, and this one if they tie. */
    Verdict or(Verdict other) {
      return other.cost < cost ? other : this;
    }
  }

  /** No later strategy may have many more premature values than the first, which has few. */
  CostEvaluator(Problem problem, Strategy first) {
    this.problem = problem;
    premature = new PrematureValues(problem);
    mostHoarded = Math.max(premature.harmless(), 2 * premature.peak(first));
  }

  Verdict of(Strategy draft) {
    boolean ready = draft.rules().equals(problem.rules());
    Strategy strategy = ready ? draft : DirectSending.adapt(problem, draft);
    Cost price = Checker.check(problem.graph(), strategy);
    return new Verdict(
        draft,
        strategy,
        price,
        premature.peak(draft) > mostHoarded ? Double.POSITIVE_INFINITY : price.total());
  }
}
