package dev.redblue.scheduler.internal.search;

import static dev.redblue.scheduler.internal.search.Events.NONE;

import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.internal.IntList;
import org.jspecify.annotations.Nullable;

/** Simulated annealing on one window of one timetable, on one thread. */
final class Annealer {
  static final double T0 = 0.3, T1 = 0.04, RATE = 0.3, BEND = 0.3, RISE = 4;
  private static final int STEPS_BETWEEN_READINGS = 512;

  private final Timetable table;
  private final Dice dice;
  private final Proposals proposals;
  private final int[] nodes;
  private final double costUnit;
  private final double sizeUnit;
  private double bestCost;
  private @Nullable Layout best;

  /** Only a valid timetable that costs less than {@code toBeat} is kept as the best. */
  Annealer(Timetable table, int from, int to, Dice dice, double toBeat) {
    this.table = table;
    this.dice = dice;
    bestCost = toBeat;
    Editor editor = new Editor(table, dice);
    editor.confine(from, to);
    proposals = new Proposals(table, editor, dice);
    IntList inWindow = new IntList();
    for (int step = from; step < to; step++) {
      for (int shade = 0; shade < table.shades; shade++) {
        int task = table.firstTask[table.cell(shade, step)];
        for (; task != NONE; task = table.events.nextInCell[task]) {
          inWindow.add(table.events.node[task]);
        }
      }
    }
    nodes = inWindow.toArray();
    Graph graph = table.graph;
    double traffic = 0;
    double size = 0;
    for (int node = 0; node < graph.nodes(); node++) {
      traffic += table.transferCost(node);
      size += (double) graph.size(node);
    }
    costUnit =
        Math.max(traffic, 0.1 * (double) graph.totalWork()) / graph.nodes() + Double.MIN_NORMAL;
    sizeUnit = Math.max(1, size) / graph.nodes();
  }

  /** Anneals until the pace has come so far. A strict run starts valid and stays so. */
  void run(Pace pace, double until, boolean strict) {
    double progress = pace.progress();
    double leastRate =
        RATE
            * costUnit
            / sizeUnit
            * (1 + progress)
            * (strict ? 1e6 : 1 + RISE * Math.pow(progress, 8));
    table.occupancy.setRates(2 * leastRate);
    table.ledger.blend(Math.min(1, 1 + (BEND - 1) * (progress - 0.7) / 0.3));
    int next = 0;
    int sinceAdapted = 0;
    for (; progress < until && nodes.length > 0; progress = pace.advance(STEPS_BETWEEN_READINGS)) {
      double temperature = costUnit * T0 * Math.pow(T1 / T0, progress);
      for (int i = 0; i < STEPS_BETWEEN_READINGS; i++) {
        step(nodes[next >> 1], temperature);
        if (++next == 2 * nodes.length) {
          next = 0;
          keepIfBest();
          if (nodes.length > 500 || ++sinceAdapted % 4 == 0) {
            table.occupancy.adaptRates(leastRate);
          }
        }
      }
    }
    keepIfBest();
  }

  @Nullable Layout best() {
    return best;
  }

  double bestCost() {
    return bestCost;
  }

  private void keepIfBest() {
    if (table.occupancy.overfullCells() == 0 && table.ledger.cost() < bestCost) {
      bestCost = table.ledger.cost();
      best = Layout.of(table);
    }
  }

  private void step(int node, double temperature) {
    if (proposals.propose(node)) {
      double change = table.ledger.price();
      double allowed = -temperature * Math.log(dice.fraction());
      if (change - table.occupancy.mostRelief() <= allowed
          && change + table.occupancy.price() <= allowed) {
        table.commit();
        return;
      }
    }
    table.rollBack();
  }
}
