package dev.redblue.scheduler.internal.exact;

import dev.redblue.scheduler.Problem;
import dev.redblue.scheduler.SearchOptions;
import dev.redblue.scheduler.internal.Deadline;
import dev.redblue.scheduler.internal.Incumbent;
import dev.redblue.scheduler.internal.search.AnytimeSearch;
import java.util.ArrayList;
import java.util.List;
import java.util.PriorityQueue;

/**
 * A* over the configurations of the {@link StateSpace}, below the cost that {@code auto} reaches.
 */
public final class AStarSearch {
  private static final double SHARE_OF_AUTO = 0.2;
  private static final long STEPS_OF_AUTO_PER_SQUARED_NODE = 300;
  private static final long MOST_BYTES = 2L << 30;

  private final StateSpace game;
  private final AdmissibleHeuristic estimate;
  private final TranspositionTable visited;
  private final Incumbent best;
  private final PriorityQueue<Open> open = new PriorityQueue<>();

  /** Among equal estimates the configuration nearest to the end goes first. */
  private record Open(double estimate, double cost, int id) implements Comparable<Open> {
    @Override
    public int compareTo(Open other) {
      int order = Double.compare(estimate, other.estimate);
      return order != 0 ? order : Double.compare(other.cost, cost);
    }
  }

  AStarSearch(Problem problem, Incumbent best) {
    this.best = best;
    game = new StateSpace(problem);
    estimate = new AdmissibleHeuristic(problem, game);
    visited =
        new TranspositionTable(
            game.width, Math.min(MOST_BYTES, Runtime.getRuntime().maxMemory() / 2));
  }

  /** Offers strategies and bounds until they meet, or the time, steps or memory run out. */
  public static void search(Problem problem, SearchOptions options, Incumbent best) {
    int nodes = problem.graph().nodes();
    if (nodes > Long.SIZE) {
      AnytimeSearch.search(problem, options, best);
      return;
    }
    Deadline deadline = options.timeLimit().map(Deadline::after).orElseGet(Deadline::never);
    SearchOptions brief = options.withSteps(STEPS_OF_AUTO_PER_SQUARED_NODE * nodes * nodes);
    AnytimeSearch.search(problem, brief, deadline.share(SHARE_OF_AUTO), best);
    if (!best.isWithin(0)) {
      new AStarSearch(problem, best).run(deadline, options.steps().orElse(Long.MAX_VALUE));
    }
  }

  void run(Deadline deadline, long steps) {
    reach(game.start(), game.latency, -1);
    for (long step = 0; !open.isEmpty(); step++) {
      Open next = open.remove();
      best.prove(next.estimate());
      if (best.isWithin(0) || step >= steps || (step % 256 == 0 && deadline.hasPassed())) {
        return;
      }
      if (next.cost() > visited.cost(next.id())) {
        continue;
      }
      long[] state = visited.state(next.id());
      if (game.isOver(state)) {
        best.prove(best.offer(PathReconstruction.of(game, pathTo(next.id()))));
        return;
      }
      game.expand(state, (after, cost, _, _) -> reach(after, next.cost() + cost, next.id()));
      if (visited.isFull()) {
        return;
      }
    }
    best.prove(best.cost());
  }

  private void reach(long[] state, double cost, int parent) {
    double whole = cost + estimate.of(state);
    if (whole < best.cost() && !visited.isFull()) {
      int id = visited.improve(game.sorted(state), cost, parent);
      if (id >= 0) {
        open.add(new Open(whole, cost, id));
      }
    }
  }

  private List<long[]> pathTo(int end) {
    List<long[]> path = new ArrayList<>();
    for (int id = end; id >= 0; id = visited.parent(id)) {
      path.add(visited.state(id));
    }
    return path.reversed();
  }
}
