package dev.redblue.scheduler.internal.search;

import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.Problem;
import dev.redblue.scheduler.SearchOptions;
import dev.redblue.scheduler.Strategy;
import dev.redblue.scheduler.internal.Deadline;
import dev.redblue.scheduler.internal.Incumbent;
import dev.redblue.scheduler.internal.construct.Constructions;
import dev.redblue.scheduler.internal.construct.DirectSending;
import dev.redblue.scheduler.internal.search.Judge.Verdict;
import java.util.List;

/** The anytime scheduler: many constructions, then coolings that start from the best of them. */
public final class Auto {
  static final double TRIALS = 300, WINDOW = 300, ROUND = 20000, BUILD = 0.25, FRESH = 0.5, V = 0;
  private static final int LEAST_TRIALS = 6;
  private static final int LEAST_SUPERSTEPS_OF_A_WINDOW = 6;
  private static final int FRUITLESS_ROUNDS = 12;
  private static final long MOST_CELLS = 1 << 24;
  private static final long MOST_EVENTS = 1 << 21;

  private final Problem problem;
  private final Graph graph;
  private final Effort effort;
  private final Deadline deadline;
  private final Incumbent incumbent;
  private final Dice dice;
  private final Constructions constructions;
  private final Judge judge;
  private Verdict best;

  private Auto(Problem asked, SearchOptions options, Deadline deadline, Incumbent incumbent) {
    this.deadline = deadline;
    this.incumbent = incumbent;
    problem = DirectSending.throughMemory(asked);
    graph = problem.graph();
    effort = Effort.of(options, graph);
    dice = new Dice(options.seed());
    constructions = new Constructions(problem);
    Strategy given = options.start().map(start -> restated(asked, start)).orElse(null);
    Strategy first = given == null ? constructions.first() : given;
    judge = new Judge(asked, first);
    best = judge.of(first);
    incumbent.offer(best.strategy());
  }

  /** Offers ever better strategies, at least one, within the options' limits. */
  public static void search(Problem problem, SearchOptions options, Incumbent incumbent) {
    search(problem, options, Effort.deadline(options), incumbent);
  }

  /** The same, with a deadline in place of the options' time limit. */
  public static void search(
      Problem problem, SearchOptions options, Deadline deadline, Incumbent incumbent) {
    Auto auto = new Auto(problem, options, deadline, incumbent);
    // A given strategy gets its own cooling first, or a construction might take its place.
    if (options.start().isPresent()) {
      auto.cool(auto.effort.steps() / 2, deadline.share(0.5));
    }
    auto.construct();
    auto.cool(
        options.start().isPresent() ? auto.effort.steps() / 2 : auto.effort.steps(),
        deadline.share(0.98));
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

  private void construct() {
    if (isFinished(deadline)) {
      return;
    }
    double affordable = BUILD * (double) effort.steps() / (50.0 + graph.nodes() + graph.edges());
    int trials = (int) Math.clamp(Math.min(affordable, 10.0 * graph.nodes()), LEAST_TRIALS, TRIALS);
    Deadline end = deadline.share(effort.counted() ? 2 * BUILD : BUILD);
    long seed = dice.next();
    int lanes = effort.lanes();
    keepBest(
        Lanes.run(
            lanes,
            lane -> {
              Constructions.Series series = constructions.series(seed + lane, lane, lanes);
              Verdict own = best;
              for (int trial = lane;
                  trial < trials && series.hasNext() && !end.hasPassed();
                  trial += lanes) {
                Verdict next = judge.of(series.next());
                series.learn(next.cost());
                own = own.or(next);
              }
              return own;
            }));
  }

  /** A small graph gets many coolings side by side, and a large one a single one in windows. */
  private void cool(long steps, Deadline end) {
    int lanes = effort.lanes();
    double nodes = graph.nodes();
    long round = (long) (ROUND * nodes * Math.min(1, nodes / 50));
    long left = steps / lanes;
    for (int fruitless = 0;
        fruitless < FRUITLESS_ROUNDS && left > 0 && fits() && !isFinished(end); ) {
      long now = left < 2 * round ? left : round;
      left -= now;
      int supersteps = best.draft().supersteps();
      int windows =
          Math.clamp(
              Math.min((int) (nodes / WINDOW), supersteps / LEAST_SUPERSTEPS_OF_A_WINDOW),
              1,
              lanes);
      Pace pace = new Pace(now, end.share(1), effort.counted());
      long seed = dice.next();
      double before = best.cost();
      boolean fresh = fruitless > 0 && dice.chance(FRESH);
      keepBest(
          Lanes.run(
              windows > 1 ? 1 : lanes,
              lane -> {
                Layout start = Layout.of(fresh ? constructions.any(seed + lane) : best.draft());
                Layout result = new Cooling(problem, start, windows, pace, seed + lane).run();
                return judge.of(result.toStrategy(problem));
              }));
      fruitless = best.cost() < before ? 0 : fruitless + 1;
    }
  }

  private void keepBest(List<Verdict> verdicts) {
    Verdict before = best;
    best = verdicts.stream().reduce(best, Verdict::or);
    if (best.cost() < before.cost()) {
      incumbent.offer(best.strategy());
    }
  }

  private boolean isFinished(Deadline end) {
    return end.hasPassed() || incumbent.isWithin(effort.gap());
  }

  private boolean fits() {
    long rows = Math.max(graph.nodes(), best.draft().supersteps());
    return rows * problem.machine().shades() <= MOST_CELLS
        && (long) graph.nodes() + graph.edges() <= MOST_EVENTS;
  }
}
