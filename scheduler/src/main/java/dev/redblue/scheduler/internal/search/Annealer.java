package dev.redblue.scheduler.internal.search;

import static dev.redblue.scheduler.internal.search.Events.NONE;

import dev.redblue.scheduler.internal.IntList;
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
  private final Climate climate;
  private final Dice dice;
  private final Proposals proposals;
  private final int[] nodes;
  private final double triesBetweenReadings;
  private double bestCost;
  private @Nullable Layout best;

  /** Only a valid timetable that costs less than {@code toBeat} is kept as the best. */
  Annealer(Timetable table, int from, int to, Climate climate, Dice dice, double toBeat) {
    this.table = table;
    this.climate = climate;
    this.dice = dice;
    bestCost = toBeat;
    Editor editor = new Editor(table, dice);
    editor.confine(from, to);
    proposals = new Proposals(table, editor, dice);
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
  long run(Pace pace, long stepsBefore, double until, boolean strict) {
    long steps = stepsBefore;
    double progress = pace.progress(steps);
    double leastRate = climate.leastRate(progress) * (strict ? 1e6 : 1);
    table.occupancy.adaptRates(leastRate, 0);
    table.ledger.blend(climate.blend(progress));
    int next = nodes.length == 0 ? 0 : dice.below(nodes.length);
    double adapted = progress;
    while (progress < until) {
      double temperature = climate.temperature(progress);
      for (int i = 0; i < triesBetweenReadings && nodes.length > 0; i += TRIES_PER_VISIT) {
        for (int visit = 0; visit < TRIES_PER_VISIT; visit++) {
          step(nodes[next], temperature);
        }
        if (++next == nodes.length) {
          next = 0;
          keepIfBest();
          table.occupancy.adaptRates(leastRate, Math.min(0.05, progress - adapted));
          adapted = progress;
        }
      }
      steps += STEPS_BETWEEN_READINGS;
      progress = pace.progress(steps);
    }
    keepIfBest();
    return steps;
  }

  @Nullable Layout best() {
    return best;
  }

  double bestCost() {
    return bestCost;
  }

  void keepIfBest() {
    if (bestCost > 0 && table.occupancy.overfullCells() == 0 && table.ledger.cost() < bestCost) {
      bestCost = table.ledger.cost();
      best = Layout.of(table);
    }
  }

  private void step(int node, double temperature) {
    double allowed = temperature * dice.exponential();
    if (proposals.propose(node, allowed + FORECAST_MARGIN * climate.costUnit)) {
      double change = table.ledger.price();
      if (change - table.occupancy.mostRelief() <= allowed
          && change + table.occupancy.price() <= allowed) {
        table.commit();
        return;
      }
    }
    table.rollBack();
  }
}
