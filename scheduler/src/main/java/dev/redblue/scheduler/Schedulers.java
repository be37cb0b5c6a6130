package dev.redblue.scheduler;

import dev.redblue.scheduler.internal.Incumbent;
import dev.redblue.scheduler.internal.Renumbering;
import dev.redblue.scheduler.internal.construct.BaselineScheduler;
import dev.redblue.scheduler.internal.construct.DirectSending;
import dev.redblue.scheduler.internal.construct.GreedyScheduler;
import dev.redblue.scheduler.internal.exact.AStarSearch;
import dev.redblue.scheduler.internal.search.AnytimeSearch;
import java.time.Duration;
import java.util.List;

/**
 * The built-in schedulers. Each solves every {@link Problem}, and may be shared by threads. One
 * that searches answers an interrupt with its best strategy so far, and leaves the thread
 * interrupted.
 */
public final class Schedulers {
  private static final List<String> NAMES =
      List.of("auto", "exact", "greedy", "greedy-fraction", "baseline");

  private Schedulers() {}

  /** The paper's Lemma 1: one shade loads a node's inputs, computes it and saves it, in turn. */
  public static Scheduler baseline() {
    return underAnySending(BaselineScheduler::schedule);
  }

  /** The paper's greedy: a free shade takes the ready node of which it holds the most inputs. */
  public static Scheduler greedy() {
    return underAnySending(problem -> GreedyScheduler.schedule(problem, false));
  }

  /** The same, by the fraction of a node's inputs that the shade holds. */
  public static Scheduler greedyByFraction() {
    return underAnySending(problem -> GreedyScheduler.schedule(problem, true));
  }

  /** The default: constructions, then a search of milliseconds to two seconds, by graph size. */
  public static Scheduler auto() {
    return named("auto", SearchOptions.DEFAULT);
  }

  /** The same, searching on all cores until the time limit or until it stops improving. */
  public static Scheduler auto(Duration timeLimit, long seed) {
    return named("auto", SearchOptions.DEFAULT.withTimeLimit(timeLimit).withSeed(seed));
  }

  /** The names that {@link #named} and {@link #solve} know. */
  public static List<String> names() {
    return NAMES;
  }

  /** A scheduler by its name. Only {@code auto} and {@code exact} search as the options say. */
  public static Scheduler named(String name, SearchOptions options) {
    requireKnown(name);
    return problem -> solve(name, problem, options).strategy();
  }

  /** Runs a scheduler, and returns its strategy with the cost and a lower bound. */
  public static Solution solve(String name, Problem problem, SearchOptions options) {
    requireKnown(name);
    if (name.equals("auto") && options.start().isEmpty() && Renumbering.pays(problem.graph())) {
      Renumbering local = new Renumbering(problem);
      Solution found = search(name, local.problem, options);
      Strategy strategy = local.restore(found.strategy());
      return within(options, problem, new Solution(strategy, found.cost(), found.lowerBound()));
    }
    return within(options, problem, search(name, problem, options));
  }

  private static Solution within(SearchOptions options, Problem problem, Solution solution) {
    if (options.slowMemory().isPresent()) {
      long peak = Checker.slowMemoryPeak(problem.graph(), solution.strategy());
      if (peak > options.slowMemory().getAsLong()) {
        throw new SlowMemoryException(options.slowMemory().getAsLong(), peak, solution.strategy());
      }
    }
    return solution;
  }

  private static Solution search(String name, Problem problem, SearchOptions options) {
    Incumbent best = new Incumbent(problem, Bounds.onCost(problem), options);
    switch (name) {
      case "auto" -> AnytimeSearch.search(problem, options, best);
      case "exact" -> AStarSearch.search(problem, options, best);
      case "greedy" -> best.offer(greedy().schedule(problem));
      case "greedy-fraction" -> best.offer(greedyByFraction().schedule(problem));
      default -> best.offer(baseline().schedule(problem));
    }
    return best.solution();
  }

  private static void requireKnown(String name) {
    if (!NAMES.contains(name)) {
      throw new InputException(
          "there is no scheduler '%s': choose from %s".formatted(name, String.join(", ", NAMES)));
    }
  }

  private static Scheduler underAnySending(Scheduler throughMemory) {
    return problem ->
        DirectSending.adapt(problem, throughMemory.schedule(DirectSending.throughMemory(problem)));
  }
}
