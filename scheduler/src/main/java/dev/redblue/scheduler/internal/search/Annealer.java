package dev.redblue.scheduler.internal.search;

import static dev.redblue.scheduler.internal.search.EventPool.NONE;

import dev.redblue.scheduler.support.IntList;
import org.jspecify.annotations.Nullable;

/** Simulated annealing on one window of one timetable, on one thread. */
final class Annealer {
  /** How far a forecast may be too high, in typical costs. */
  private static final double FORECAST_MARGIN = 0.5;

  private static final int TRIES_PER_VISIT = 4;
  private static final int STEPS_BETWEEN_READINGS = 256;

  /** Where cells are longer or nodes have more inputs than this, a try counts as several steps. */
  private static final int SCAN_OF_A_STEP = 128;

  private final Timetable table;
  private final AnnealingSchedule schedule;
  private final FastRandom random;
  private final Neighbourhood neighbourhood;
  private final int[] nodes;
  private final double triesBetweenReadings;
  private double bestCost;
  private @Nullable MoveList best;

  /** Only a valid timetable that costs less than {@code toBeat} is kept as the best. */
  Annealer(
      Timetable table,
      int from,
      int to,
      AnnealingSchedule schedule,
      FastRandom random,
      double toBeat) {
    this.table = table;
    this.schedule = schedule;
    this.random = random;
    bestCost = toBeat;
    TimetableEditor editor = new TimetableEditor(table, random);
    editor.confine(from, to);
    neighbourhood = new Neighbourhood(table, editor, random);
    IntList inWindow = new IntList();
    double scanned = 0;
    for (int step = from; step < to; step++) {
      for (int shade = 0; shade < table.shades; shade++) {
        int task = table.firstTask[table.cell(shade, step)];
        double length = table.taskCount(table.cell(shade, step));
        for (; task != NONE; task = table.events.nextInCell[task]) {
          inWindow.add(table.events.node[task]);
          scanned += length + 8.0 * table.graph.inDegree(table.events.node[task]);
        }
      }
    }
    nodes = inWindow.toArray();
    triesBetweenReadings =
        STEPS_BETWEEN_READINGS / Math.max(1, scanned / (1.0 + nodes.length) / SCAN_OF_A_STEP);
  }

  /**
   * Sweeps the window in order of time until the pace has come so far, and returns the lane's count
   * of steps. A strict run starts valid and stays so.
   */
  long run(CoolingRate pace, long stepsBefore, double until, boolean strict) {
    long steps = stepsBefore;
    double progress = pace.progress(steps);
    double leastRate = schedule.leastRate(progress) * (strict ? 1e6 : 1);
    table.penalty.adaptRates(leastRate, 0);
    table.costTable.blend(schedule.blend(progress));
    int next = nodes.length == 0 ? 0 : random.below(nodes.length);
    double adapted = progress;
    while (progress < until) {
      double temperature = schedule.temperature(progress);
      for (int i = 0; i < triesBetweenReadings && nodes.length > 0; i += TRIES_PER_VISIT) {
        for (int visit = 0; visit < TRIES_PER_VISIT; visit++) {
          step(nodes[next], temperature);
        }
        if (++next == nodes.length) {
          next = 0;
          keepIfBest();
          table.penalty.adaptRates(leastRate, Math.min(0.05, progress - adapted));
          adapted = progress;
        }
      }
      steps += STEPS_BETWEEN_READINGS;
      progress = pace.progress(steps);
    }
    keepIfBest();
    return steps;
  }

  @Nullable MoveList best() {
    return best;
  }

  double bestCost() {
    return bestCost;
  }

  void keepIfBest() {
    if (bestCost > 0 && table.penalty.overfullCells() == 0 && table.costTable.cost() < bestCost) {
      bestCost = table.costTable.cost();
      best = MoveList.of(table);
    }
  }

  private void step(int node, double temperature) {
    double allowed = temperature * random.exponential();
    if (neighbourhood.propose(node, allowed + FORECAST_MARGIN * schedule.costUnit)) {
      double change = table.costTable.price();
      if (change - table.penalty.mostRelief() <= allowed
          && change + table.penalty.price() <= allowed) {
        table.commit();
        return;
      }
    }
    table.rollBack();
  }
}
