package dev.redblue.scheduler.internal.search;

import dev.redblue.scheduler.Checker;
import dev.redblue.scheduler.Cost;
import dev.redblue.scheduler.Problem;
import dev.redblue.scheduler.Strategy;
import dev.redblue.scheduler.internal.construct.DirectSending;
import dev.redblue.scheduler.internal.construct.Hoard;

/** Prices the strategies that the search makes. Threads may share it. */
final class Judge {
  private final Problem problem;
  private final Hoard hoard;
  private final int mostHoarded;

  /**
   * A strategy with its price.
   *
   * @param draft what the search made, which sends through slow memory
   * @param strategy the same under the problem's rules
   * @param price its cost in parts
   * @param cost its cost, or infinity if it hoards
   */
  record Verdict(Strategy draft, Strategy strategy, Cost price, double cost) {
    /** The cheaper one, and this one if they tie. */
    Verdict or(Verdict other) {
      return other.cost < cost ? other : this;
    }
  }

  /** No later strategy may hoard much more than the first, which keeps a short backlog. */
  Judge(Problem problem, Strategy first) {
    this.problem = problem;
    hoard = new Hoard(problem);
    mostHoarded = Math.max(hoard.harmless(), 2 * hoard.peak(first));
  }

  Verdict of(Strategy draft) {
    boolean ready = draft.rules().equals(problem.rules());
    Strategy strategy = ready ? draft : DirectSending.adapt(problem, draft);
    Cost price = Checker.check(problem.graph(), strategy);
    return new Verdict(
        draft,
        strategy,
        price,
        hoard.peak(draft) > mostHoarded ? Double.POSITIVE_INFINITY : price.total());
  }
}
