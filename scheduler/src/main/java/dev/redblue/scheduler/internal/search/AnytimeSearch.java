package dev.redblue.scheduler.internal.search;

import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.Problem;
import dev.redblue.scheduler.SearchOptions;
import dev.redblue.scheduler.Strategy;
import dev.redblue.scheduler.internal.Deadline;
import dev.redblue.scheduler.internal.Incumbent;
import dev.redblue.scheduler.internal.construct.DirectSending;
import dev.redblue.scheduler.internal.construct.InitialStrategies;
import dev.redblue.scheduler.internal.search.CostEvaluator.Verdict;
import java.util.List;
import java.util.function.IntFunction;

/** The anytime scheduler: many constructions, then coolings that start from the best of them. */
public final class AnytimeSearch {
  private static final double SHARE_OF_CONSTRUCTIONS = 0.28;
  private static final double MOST_SHARE_OF_CONSTRUCTIONS = 0.6;
  private static final int MOST_TRIALS = 300;
  private static final int MORE_TRIALS = 4;
  private static final int LEAST_NODES_OF_A_WINDOW = 160;
  private static final int STEPS_OF_A_ROUND_PER_SQUARED_NODE = 40;
  private static final double MOST_EXTRA_HEAT = 2.5;
  private static final double CHANCE_OF_A_NEW_START = 0.4;
  private static final int LEAST_TRIALS = 10;
  private static final int LEAST_SUPERSTEPS_OF_A_WINDOW = 6;
  private static final double SHARE_OF_COOLINGS = 0.4;
  private static final int MANY_ROUNDS = 4;
  private static final long STEPS_OF_A_LEG = 150_000;
  private static final int FRUITLESS_ROUNDS = 10;
  private static final double NEAR_THE_BEST = 1.04;
  private static final double SECONDS_OF_A_PASS_PER_ITEM = 2e-6;
  private static final long ITEMS_OF_A_LONG_PASS = 200_000;
  private static final long MOST_CELLS = 1 << 24;
  private static final long MOST_EVENTS = 1 << 21;

  private final Problem problem;
  private final Graph graph;
  private final SearchBudget budget;
  private final Deadline deadline;
  private final Incumbent incumbent;
  private final FastRandom random;
  private final InitialStrategies constructions;
  private final CostEvaluator evaluator;
  private Verdict best;

  private AnytimeSearch(
      Problem asked, SearchOptions options, Deadline deadline, Incumbent incumbent) {
    this.deadline = deadline;
    this.incumbent = incumbent;
    problem = DirectSending.throughMemory(asked);
    graph = problem.graph();
    budget = SearchBudget.of(options, graph);
    random = new FastRandom(options.seed());
    constructions = new InitialStrategies(problem);
    Strategy given = options.start().map(start -> restated(asked, start)).orElse(null);
    Strategy first = given == null ? constructions.first() : given;
    evaluator = new CostEvaluator(asked, options, first);
    best = evaluator.of(first);
    incumbent.adopt(best.strategy(), best.price());
  }

  /** Offers ever better strategies, at least one, within the options' limits. */
  public static void search(Problem problem, SearchOptions options, Incumbent incumbent) {
    search(problem, options, SearchBudget.deadline(options), incumbent);
  }

  /** The same, with a deadline in place of the options' time limit. */
  public static void search(
      Problem problem, SearchOptions options, Deadline deadline, Incumbent incumbent) {
    AnytimeSearch auto = new AnytimeSearch(problem, options, deadline, incumbent);
    // A given strategy gets its own cooling first, or a construction might take its place.
    if (options.start().isPresent()) {
      auto.cool(auto.budget.steps() / 2, deadline.share(0.5));
    }
    auto.construct();
    auto.improve(
        options.start().isPresent() ? auto.budget.steps() / 2 : auto.budget.steps(),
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
    double affordable =
        SHARE_OF_CONSTRUCTIONS * (double) budget.steps() / (50.0 + graph.nodes() + graph.edges());
    int trials =
        (int) Math.clamp(Math.min(affordable, 10.0 * graph.nodes()), LEAST_TRIALS, MOST_TRIALS);
    Deadline end =
        deadline.share(budget.counted() ? 2 * SHARE_OF_CONSTRUCTIONS : SHARE_OF_CONSTRUCTIONS);
    Deadline latest = deadline.share(MOST_SHARE_OF_CONSTRUCTIONS);
    long seed = random.next();
    int lanes = budget.lanes();
    keepBest(
        inLanes(
            lanes,
            lane -> {
              InitialStrategies.Series series = constructions.series(seed + lane, lane, lanes);
              Verdict own = best;
              for (int trial = lane; series.hasNext(); trial += lanes) {
                boolean more = series.deservesMore() && own.cost() < best.cost();
                if (more
                    ? trial >= MORE_TRIALS * trials || isOutOfTime(latest)
                    : trial >= trials || isOutOfTime(end)) {
                  break;
                }
                Verdict next = evaluator.of(series.next());
                series.learn(next.cost());
                own = own.or(next);
              }
              return own;
            }));
  }

  /** Where there is time for many coolings, the first ones find a start for a search of windows. */
  private void improve(long steps, Deadline end) {
    CoolingRate whole = new CoolingRate(steps / budget.lanes(), end, budget.counted());
    if ((double) MANY_ROUNDS * stepsOfARound() > SHARE_OF_COOLINGS * whole.expectedSteps()) {
      cool(steps, end);
      return;
    }
    long first = (long) (SHARE_OF_COOLINGS * (double) steps);
    boolean stuck = cool(first, end.share(SHARE_OF_COOLINGS));
    if (fits() && WindowSearch.suits(best.draft(), graph)) {
      searchWindows(steps - first, end);
    } else if (!stuck) {
      cool(steps - first, end);
    }
  }

  /** The lanes go on from the best of them after each leg. */
  private void searchWindows(long steps, Deadline end) {
    long left = steps / budget.lanes();
    for (int fruitless = 0; fruitless < patience() && left > 0 && !isFinished(end); ) {
      CoolingRate pace =
          new CoolingRate(Math.min(left, STEPS_OF_A_LEG), end.share(1), budget.counted());
      left -= pace.steps();
      double before = best.cost();
      long seed = random.next();
      keepBest(
          inLanes(
              budget.lanes(),
              lane ->
                  evaluator.of(
                      WindowSearch.improve(
                          problem, best.draft(), pace, new FastRandom(seed + lane)))));
      fruitless = best.cost() < before ? 0 : fruitless + 1;
    }
  }

  private long stepsOfARound() {
    return (long) (STEPS_OF_A_ROUND_PER_SQUARED_NODE * (double) graph.nodes() * graph.nodes());
  }

  private double patience() {
    return FRUITLESS_ROUNDS + (double) graph.nodes() * graph.nodes() / 25;
  }

  /**
   * A small graph gets many coolings side by side, and a large one a single one in windows. Returns
   * whether they stopped for lack of gain.
   */
  private boolean cool(long steps, Deadline end) {
    int lanes = budget.lanes();
    long round = stepsOfARound();
    long left = steps / lanes;
    List<Verdict> latest = List.of();
    int fruitless = 0;
    while (fruitless < patience() && left > 0 && fits() && !isFinished(end)) {
      long now = left < 2 * round ? left : round;
      left -= now;
      double before = best.cost();
      latest = round(latest, new CoolingRate(now, end.share(1), budget.counted()), fruitless > 0);
      keepBest(latest);
      fruitless = best.cost() < before ? 0 : fruitless + 1;
    }
    return fruitless >= patience();
  }

  /**
   * One cooling on each lane. A lane goes on from its latest result while that is near the best.
   * Once the search is stuck, it tries other heats, and at times a new start.
   */
  private List<Verdict> round(List<Verdict> latest, CoolingRate pace, boolean stuck) {
    int supersteps = best.draft().supersteps();
    int wanted =
        Math.min(
            graph.nodes() / LEAST_NODES_OF_A_WINDOW, supersteps / LEAST_SUPERSTEPS_OF_A_WINDOW);
    int windows = Math.clamp(wanted, 1, budget.lanes());
    long seed = random.next();
    return inLanes(
        windows > 1 ? 1 : budget.lanes(),
        lane -> {
          FastRandom own = new FastRandom(seed + lane);
          boolean goesOn =
              lane < latest.size() && latest.get(lane).cost() <= NEAR_THE_BEST * best.cost();
          Strategy start = (goesOn ? latest.get(lane) : best).draft();
          if (stuck && own.chance(CHANCE_OF_A_NEW_START)) {
            start = constructions.any(own.next());
          }
          double heat = stuck || lane > 0 ? 1 + MOST_EXTRA_HEAT * own.fraction() : 1;
          AnnealingRun cooling =
              new AnnealingRun(problem, MoveList.of(start), windows, pace, heat, own.next());
          return evaluator.of(cooling.run().toStrategy(problem));
        });
  }

  /** Only a large graph's passes are so long that an interrupt should not wait for them. */
  private List<Verdict> inLanes(int lanes, IntFunction<Verdict> job) {
    return graph.nodes() + (long) graph.edges() < ITEMS_OF_A_LONG_PASS
        ? ParallelJobs.run(lanes, job)
        : ParallelJobs.runUnlessInterrupted(lanes, job);
  }

  private void keepBest(List<Verdict> verdicts) {
    Verdict before = best;
    best = verdicts.stream().reduce(best, Verdict::or);
    if (!best.equals(before)) {
      incumbent.adopt(best.strategy(), best.price());
    }
  }

  private boolean isFinished(Deadline end) {
    boolean surcharged = best.cost() > best.price().total();
    return isOutOfTime(end) || (incumbent.isWithin(budget.gap()) && !surcharged);
  }

  /** A pass over a large graph cannot be cut short, so none starts that would end late. */
  private boolean isOutOfTime(Deadline end) {
    return end.hasPassed()
        || !deadline.allows(SECONDS_OF_A_PASS_PER_ITEM * (graph.nodes() + (double) graph.edges()));
  }

  private boolean fits() {
    long rows = Math.max(graph.nodes(), best.draft().supersteps());
    return rows * problem.machine().shades() <= MOST_CELLS
        && (long) graph.nodes() + graph.edges() <= MOST_EVENTS;
  }
}
