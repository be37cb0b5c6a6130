package dev.redblue.scheduler.internal.search;

import dev.redblue.scheduler.Checker;
import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.Problem;
import dev.redblue.scheduler.Strategy;

/**
 * Large-neighbourhood search: it heats and cools a few supersteps at a time, and keeps what costs
 * no more. A cooling of the whole wins in some places and loses in others, but these gains add up.
 */
final class WindowSearch {
  private static final int TASKS_OF_A_WINDOW = 30;
  private static final int STEPS_PER_TASK = 1000;
  private static final double LEAST_HEAT = 0.8;
  private static final double MOST_EXTRA_HEAT = 2.5;
  private static final int LEAST_SUPERSTEPS = 3;

  private WindowSearch() {}

  /** Whether a strategy has supersteps and tasks for more than one window. */
  static boolean suits(Strategy strategy, Graph graph) {
    return strategy.supersteps() >= 3 * LEAST_SUPERSTEPS && graph.nodes() > TASKS_OF_A_WINDOW;
  }

  /** A strategy that costs no more than the start. */
  static Strategy improve(Problem problem, Strategy start, CoolingRate pace, FastRandom random) {
    MoveList layout = MoveList.of(start);
    double cost = Checker.check(problem.graph(), start).total();
    int nodes = problem.graph().nodes();
    for (long done = 0; pace.progress(done) < 1; ) {
      int supersteps = layout.lastStep() + 1;
      double tasks = TASKS_OF_A_WINDOW * (0.5 + random.fraction());
      int length = Math.max(LEAST_SUPERSTEPS, (int) (tasks * supersteps / nodes));
      int from =
          Math.clamp(random.below(supersteps) - length / 2, 0, Math.max(0, supersteps - length));
      long steps = (long) STEPS_PER_TASK * length * nodes / supersteps;
      AnnealingRun cooling =
          new AnnealingRun(
                  problem,
                  layout,
                  1,
                  new CoolingRate(steps, pace.deadline().share(1), pace.counted()),
                  LEAST_HEAT + MOST_EXTRA_HEAT * random.fraction(),
                  random.next())
              .within(from, from + length);
      MoveList next = cooling.run();
      if (cooling.cost() <= cost) {
        layout = next;
        cost = cooling.cost();
      }
      done += steps;
    }
    return layout.toStrategy(problem);
  }
}
