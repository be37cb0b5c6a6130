package dev.redblue.scheduler.internal.hints;

import dev.redblue.scheduler.Problem;
import dev.redblue.scheduler.Strategy;
import java.util.Arrays;

/**
 * Turns hints into moves. In each superstep, the shade that is first stopped by r or by the window
 * sets the pace, and the others do about as much work, so that none waits long at the barrier.
 */
public final class MoveBuilder {
  private final Strategy.Builder strategy;
  private final ShadeWalk[] walks;
  private int pacemaker;

  private MoveBuilder(Problem problem, Assignment.Lists lists, long window) {
    strategy = Strategy.builder(problem.machine(), problem.rules()).superstep();
    walks = new ShadeWalk[problem.machine().shades()];
    int[] numbers = new int[problem.graph().nodes()];
    Arrays.setAll(
        walks,
        shade ->
            new ShadeWalk(
                new ShadeValues(problem.graph(), lists, shade, numbers),
                strategy,
                problem.machine().memory(),
                window));
  }

  /** The strategy for the hints. */
  public static Strategy build(Problem problem, Assignment assignment, long window) {
    Assignment.Lists lists = assignment.on(problem);
    MoveBuilder builder = new MoveBuilder(problem, lists, window);
    for (int phase = 0; phase < lists.phaseEnds()[0].length; phase++) {
      for (int shade = 0; shade < builder.walks.length; shade++) {
        builder.walks[shade].startPhase(lists.phaseEnds()[shade][phase]);
      }
      while (Arrays.stream(builder.walks).anyMatch(ShadeWalk::hasNext)) {
        builder.superstep();
      }
    }
    return builder.strategy.build();
  }

  private void superstep() {
    double pace = Double.POSITIVE_INFINITY;
    int first = pacemaker;
    for (int i = 0; i < walks.length; i++) {
      int shade = (first + i) % walks.length;
      double reach = walks[shade].reach(pace);
      if (reach < pace) {
        pace = reach;
        pacemaker = shade;
      }
    }
    for (ShadeWalk walk : walks) {
      walk.prepare(pace);
    }
    strategy.superstep();
    for (ShadeWalk walk : walks) {
      walk.work();
    }
  }
}
