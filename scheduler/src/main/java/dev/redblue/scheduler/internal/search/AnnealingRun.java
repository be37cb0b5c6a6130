package dev.redblue.scheduler.internal.search;

import dev.redblue.scheduler.Problem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One descent from hot to cold, in epochs. Between epochs, supersteps that have emptied go and
 * spare ones come. With several lanes, each anneals its own window of supersteps on its own copy,
 * and the windows are joined and cut anew after each epoch.
 */
final class AnnealingRun {
  private static final double EPOCHS = 11;

  /** From here on the memory bound is hard. */
  private static final double START_OF_POLISH = 0.95;

  private static final double CHANCE_OF_A_SPARE = 0.002;
  private static final double CHANCE_OF_A_FREE_SPARE = 0.2;
  private static final double CHANCE_OF_A_SPARE_IF_OVERFULL = 0.03;

  private final Problem problem;
  private final FastRandom random;
  private final CoolingRate pace;
  private final AnnealingSchedule schedule;
  private final long[] stepsOfLane;
  private final List<double[]> rates = new ArrayList<>();
  private final BitSet overfull = new BitSet();
  private MoveList layout;

  /** The steps of the layout that may change, or null for all. */
  private int @Nullable [] focus;

  private double bestCost = Double.POSITIVE_INFINITY;
  private @Nullable MoveList best;

  private record Window(Timetable table, int from, int to, Annealer annealer) {}

  AnnealingRun(
      Problem problem, MoveList start, int lanes, CoolingRate pace, double heat, long seed) {
    this.problem = problem;
    layout = start;
    random = new FastRandom(seed);
    this.pace = pace;
    schedule = new AnnealingSchedule(problem, pace.expectedSteps() * lanes, heat);
    stepsOfLane = new long[lanes];
  }

  /** Leaves alone the steps before {@code from} and those from {@code to} on. For one lane. */
  AnnealingRun within(int from, int to) {
    focus = new int[] {from, to};
    return this;
  }

  /** The cost of what {@link #run} returned. */
  double cost() {
    return bestCost;
  }

  /** The cheapest valid layout on the way. */
  MoveList run() {
    for (double at = progress(); at < START_OF_POLISH; at = progress()) {
      epoch(Math.min(START_OF_POLISH, at + 1 / EPOCHS));
    }
    int[] stepOf = TimetableBuilder.compactSteps(layout, _ -> false);
    Timetable table = TimetableBuilder.of(problem, layout, stepOf);
    int[] open = focus == null ? new int[] {0, table.steps} : renumbered(focus, stepOf);
    int after = table.steps - open[1];
    table = MemoryRepair.of(table);
    Annealer polish = new Annealer(table, open[0], table.steps - after, schedule, random, bestCost);
    polish.keepIfBest();
    polish.run(pace, stepsOfLane[0], 1, true);
    keep(polish);
    return Objects.requireNonNull(best);
  }

  private double progress() {
    return pace.progress(Arrays.stream(stepsOfLane).max().orElseThrow());
  }

  private void epoch(double until) {
    int[] stepOf = TimetableBuilder.compactSteps(layout, this::wantsSpare);
    focus = focus == null ? null : renumbered(focus, stepOf);
    int[] cuts = focus == null ? cuts(stepOf) : focus;
    long seed = random.next();
    double toBeat = stepsOfLane.length == 1 ? bestCost : 0;
    List<Window> windows =
        ParallelJobs.run(
            stepsOfLane.length,
            lane -> {
              Timetable table = TimetableBuilder.of(problem, layout, stepOf);
              restoreRates(table, stepOf);
              FastRandom own = new FastRandom(seed + lane);
              Annealer annealer =
                  new Annealer(table, cuts[lane], cuts[lane + 1], schedule, own, toBeat);
              stepsOfLane[lane] = annealer.run(pace, stepsOfLane[lane], until, false);
              return new Window(table, cuts[lane], cuts[lane + 1], annealer);
            });
    layout = new MoveList();
    rates.clear();
    overfull.clear();
    for (Window window : windows) {
      int from = focus == null ? window.from() : 0;
      int to = focus == null ? window.to() : window.table().steps;
      recordRates(window.table(), from, to);
      layout.addSteps(window.table(), from, to);
      keep(window.annealer());
    }
  }

  private static int[] renumbered(int[] range, int[] stepOf) {
    int last = stepOf.length - 1;
    return new int[] {
      stepOf[Math.min(range[0], last)], range[1] >= last ? stepOf[last] + 1 : stepOf[range[1]]
    };
  }

  private void restoreRates(Timetable table, int[] stepOf) {
    for (int step = 0; step < Math.min(stepOf.length, rates.size()); step++) {
      for (int shade = 0; shade < table.shades; shade++) {
        table.penalty.setRate(table.cell(shade, stepOf[step]), rates.get(step)[shade]);
      }
    }
  }

  private void recordRates(Timetable table, int from, int to) {
    for (int step = from; step < to; step++) {
      double[] row = new double[table.shades];
      for (int shade = 0; shade < row.length; shade++) {
        int cell = table.cell(shade, step);
        row[shade] = table.penalty.rate(cell);
        if (table.penalty.isOverfull(cell)) {
          overfull.set(step);
        }
      }
      rates.add(row);
    }
  }

  private boolean wantsSpare(int step) {
    if (focus != null && (step < focus[0] || step >= focus[1])) {
      return false;
    }
    double always = problem.machine().latency() == 0 ? CHANCE_OF_A_FREE_SPARE : CHANCE_OF_A_SPARE;
    double inShortStrategies = 0.15 / (1 + layout.lastStep());
    return random.chance(
        always
            + inShortStrategies
            + (overfull.get(step) ? CHANCE_OF_A_SPARE_IF_OVERFULL + 3 * inShortStrategies : 0));
  }

  /** Windows with about equally many moves, whose borders shift from one epoch to the next. */
  private int[] cuts(int[] stepOf) {
    int steps = stepOf[stepOf.length - 1] + 1;
    int[] moves = new int[steps];
    for (int i = 0; i < layout.size(); i++) {
      moves[stepOf[layout.steps.get(i)]]++;
    }
    int lanes = stepsOfLane.length;
    int[] cuts = new int[lanes + 1];
    double shift = 0.4 * (random.fraction() - 0.5);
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
