package dev.redblue.scheduler.internal.search;

import dev.redblue.scheduler.Problem;
import dev.redblue.scheduler.SearchOptions;
import dev.redblue.scheduler.Strategy;
import dev.redblue.scheduler.internal.Deadline;
import dev.redblue.scheduler.internal.Incumbent;
import dev.redblue.scheduler.internal.construct.Constructions;
import dev.redblue.scheduler.internal.construct.DirectSending;
import java.time.Duration;
import java.util.List;

/** The anytime scheduler: constructions first, then coolings that start from the best of them. */
public final class Auto {
  private static final Duration DEFAULT_TIME = Duration.ofMillis(1500);
  private static final long DEFAULT_STEPS = 300_000;
  private static final double DEFAULT_GAP = 0.02;
  private static final double SHARE_OF_CONSTRUCTIONS = 0.2;
  private static final long MOST_CELLS = 1 << 24;
  private static final long MOST_EVENTS = 1 << 21;

  /** Under a budget of steps the result must not depend on the machine. */
  private static final int LANES_UNDER_STEPS = 2;

  static final double WINDOW = 300, ROUND = 20000;

  private final Problem problem;
  private final Problem throughMemory;
  private final Deadline deadline;
  private final Incumbent best;
  private final Dice dice;
  private final boolean byDefault;
  private final boolean bySteps;
  private long stepsLeft;
  private Layout start = new Layout();

  private Auto(Problem problem, SearchOptions options, Deadline deadline, Incumbent best) {
    this.problem = problem;
    this.deadline = deadline;
    this.best = best;
    throughMemory = DirectSending.throughMemory(problem);
    dice = new Dice(options.seed());
    byDefault = isDefault(options);
    bySteps = byDefault || options.steps().isPresent();
    long nodes = problem.graph().nodes();
    stepsLeft =
        options
            .steps()
            .orElse(byDefault ? Math.min(DEFAULT_STEPS, 20 * nodes * nodes) : Long.MAX_VALUE);
  }

  /** Offers ever better strategies, at least one, within the options' limits. */
  public static void search(Problem problem, SearchOptions options, Incumbent best) {
    Deadline otherwise = isDefault(options) ? Deadline.after(DEFAULT_TIME) : Deadline.never();
    search(problem, options, options.timeLimit().map(Deadline::after).orElse(otherwise), best);
  }

  /** The same, with a deadline in place of the options' time limit. */
  public static void search(
      Problem problem, SearchOptions options, Deadline deadline, Incumbent best) {
    Auto auto = new Auto(problem, options, deadline, best);
    options.start().ifPresent(strategy -> auto.offer(restated(problem, strategy)));
    Deadline constructing = deadline.share(SHARE_OF_CONSTRUCTIONS);
    Constructions.offer(
        auto.throughMemory, () -> constructing.hasPassed() || best.isWithin(0), auto::offer);
    auto.improve();
  }

  /** The same moves under the problem's machine and rules. */
  private static Strategy restated(Problem problem, Strategy strategy) {
    Strategy.Builder moves = Strategy.builder(problem.machine(), problem.rules());
    for (int superstep = 0; superstep < strategy.supersteps(); superstep++) {
      moves.superstep();
      for (int i = strategy.start(superstep); i < strategy.start(superstep + 1); i++) {
        moves.add(strategy.shade(i), strategy.move(i), strategy.node(i), strategy.peer(i));
      }
    }
    return moves.build();
  }

  private static boolean isDefault(SearchOptions options) {
    return options.timeLimit().isEmpty() && options.steps().isEmpty();
  }

  private void offer(Strategy strategy) {
    double before = best.cost();
    boolean ready = strategy.rules().equals(problem.rules());
    if (best.offer(ready ? strategy : DirectSending.adapt(problem, strategy)) < before) {
      start = Layout.of(strategy);
    }
  }

  private void improve() {
    long nodes = problem.graph().nodes();
    int cores = bySteps ? LANES_UNDER_STEPS : Runtime.getRuntime().availableProcessors();
    int lanes = Math.clamp(stepsLeft / 20_000, 1, cores);
    int windows = (int) Math.min(lanes, Math.min(nodes / WINDOW, start.lastStep() / 8.0));
    long round = (long) (ROUND * nodes * Math.min(1, nodes / 50.0));
    int stalled = 0;
    while (fitsInMemory()
        && stepsLeft >= lanes
        && stalled < 8
        && !deadline.hasPassed()
        && !best.isWithin(byDefault ? DEFAULT_GAP : 0)) {
      long steps = stepsLeft / lanes < 2 * round ? stepsLeft / lanes : round;
      stepsLeft -= steps * lanes;
      Deadline rest = deadline.share(0.98);
      long seed = dice.next();
      double before = best.cost();
      List<Layout> results =
          Lanes.run(
              windows > 1 ? 1 : lanes,
              lane ->
                  new Cooling(
                          throughMemory,
                          start,
                          Math.max(1, windows),
                          () -> new Pace(steps, rest, bySteps ? 0.5 : 0),
                          seed + lane)
                      .run());
      results.forEach(layout -> offer(layout.toStrategy(throughMemory)));
      stalled = best.cost() < before ? 0 : stalled + 1;
      if (rest.hasPassed()) {
        return;
      }
    }
  }

  private boolean fitsInMemory() {
    long nodes = problem.graph().nodes();
    return Math.max(nodes, start.lastStep()) * problem.machine().shades() <= MOST_CELLS
        && nodes + problem.graph().edges() <= MOST_EVENTS;
  }
}
