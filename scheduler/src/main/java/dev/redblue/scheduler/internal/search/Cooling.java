package dev.redblue.scheduler.internal.search;

import dev.redblue.scheduler.Problem;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One descent from hot to cold, in epochs. Between epochs, supersteps that have emptied go and
 * spare ones come. With several lanes, each anneals its own window of supersteps on its own copy,
 * and the windows are joined and cut anew after each epoch.
 */
final class Cooling {
  static final double SPARE = 0.1, EPOCHS = 16, POLISH = 0.93;

  private final Problem problem;
  private final Dice dice;
  private final List<Pace> paces;
  private Layout layout;
  private double bestCost = Double.POSITIVE_INFINITY;
  private @Nullable Layout best;

  private record Window(Timetable table, int from, int to, Annealer annealer) {}

  Cooling(Problem problem, Layout start, int lanes, Supplier<Pace> pace, long seed) {
    this.problem = problem;
    layout = start;
    dice = new Dice(seed);
    paces = Stream.generate(pace).limit(lanes).toList();
  }

  /** The cheapest valid layout on the way. */
  Layout run() {
    for (double at = progress(); at < POLISH; at = progress()) {
      epoch(Math.min(POLISH, at + 1 / EPOCHS));
    }
    Timetable table = Timetables.of(problem, layout, Timetables.compactSteps(layout, _ -> false));
    table = Repair.of(table);
    Annealer polish = new Annealer(table, 0, table.steps, dice, bestCost);
    polish.run(paces.getFirst(), 1, true);
    keep(polish);
    return best == null ? Layout.of(Repair.of(table)) : best;
  }

  private double progress() {
    return paces.stream().mapToDouble(Pace::progress).max().orElseThrow();
  }

  private void epoch(double until) {
    int[] stepOf = Timetables.compactSteps(layout, _ -> dice.fraction() < SPARE);
    int[] cuts = cuts(stepOf);
    long seed = dice.next();
    double toBeat = paces.size() == 1 ? bestCost : 0;
    List<Window> windows =
        Lanes.run(
            paces.size(),
            lane -> {
              Timetable table = Timetables.of(problem, layout, stepOf);
              Dice own = new Dice(seed + lane);
              Annealer annealer = new Annealer(table, cuts[lane], cuts[lane + 1], own, toBeat);
              annealer.run(paces.get(lane), until, false);
              return new Window(table, cuts[lane], cuts[lane + 1], annealer);
            });
    layout = new Layout();
    for (Window window : windows) {
      layout.addSteps(window.table(), window.from(), window.to());
      keep(window.annealer());
    }
  }

  /** Windows with about equally many moves, whose borders shift from one epoch to the next. */
  private int[] cuts(int[] stepOf) {
    int steps = stepOf[stepOf.length - 1] + 1;
    int[] moves = new int[steps];
    for (int i = 0; i < layout.size(); i++) {
      moves[stepOf[layout.steps.get(i)]]++;
    }
    int lanes = paces.size();
    int[] cuts = new int[lanes + 1];
    double shift = 0.4 * (dice.fraction() - 0.5);
    int step = 0;
    long passed = 0;
    for (int lane = 1; lane < lanes; lane++) {
      while (step < steps && passed < (lane + shift) * layout.size() / lanes) {
        passed += moves[step++];
      }
      cuts[lane] = step;
    }
    cuts[lanes] = steps;
    return cuts;
  }

  private void keep(Annealer annealer) {
    if (annealer.best() != null) {
      best = annealer.best();
      bestCost = annealer.bestCost();
    }
  }
}
