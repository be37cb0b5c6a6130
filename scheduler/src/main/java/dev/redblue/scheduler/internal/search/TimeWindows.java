package dev.redblue.scheduler.internal.search;

import static dev.redblue.scheduler.internal.search.EventPool.NONE;

import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.Problem;
import dev.redblue.scheduler.Rules;

/** When a value can be loaded, kept or saved, and when that is likely to be cheap. */
final class TimeWindows {
  private static final int LONGEST_SCAN = 24;
  private static final double CHANCE_TO_OVERFILL = 0.45;

  private final Timetable table;
  private final EventPool events;
  private final Graph graph;
  private final Problem problem;
  private final FastRandom random;

  TimeWindows(Timetable table, FastRandom random) {
    this.table = table;
    this.random = random;
    events = table.events;
    graph = table.graph;
    problem = table.problem;
  }

  /** The first step that a load of the node can serve. */
  int firstLoadStep(int node) {
    if (table.isLoaded[node]) {
      return 1;
    }
    int first = table.steps;
    for (int task = table.firstCompute[node]; task != NONE; task = events.sibling[task]) {
      first = Math.min(first, events.step(task) + 1);
    }
    return first;
  }

  /** The last step in which the node may be saved, or -1 if it need not be. */
  int lastSaveStep(int node) {
    if (graph.outDegree(node) == 0) {
      return problem.rules().sinks() == Rules.Sinks.ANY ? table.steps : table.steps - 1;
    }
    int last = Integer.MAX_VALUE;
    for (int load = table.firstLoad[node]; load != NONE; load = events.sibling[load]) {
      last = Math.min(last, events.step(load) - 1);
    }
    return last == Integer.MAX_VALUE ? -1 : last;
  }

  /** Whether the cells between two steps have room for a value. */
  boolean hasRoom(int node, int shade, int first, int last) {
    int cell = table.cell(shade, first);
    return last - first <= LONGEST_SCAN
        && table.penalty.fits(cell + 1, cell + last - first - 1, graph.size(node));
  }

  boolean mayKeep(int node, int shade, int first, int last) {
    return hasRoom(node, shade, first, last)
        || (last - first <= LONGEST_SCAN && random.chance(CHANCE_TO_OVERFILL));
  }

  /** The latest step whose barrier has time for the load, going back while there is room. */
  int loadStep(int node, int shade, int earliest, int latest) {
    double cost = table.transferCost(node);
    for (int step = latest; step >= Math.max(earliest, latest - 2); step--) {
      int cell = table.cell(shade, step);
      if (step < latest && !table.penalty.fits(cell, cell, graph.size(node))) {
        break;
      }
      if (earliest == latest || table.costTable.slack(step - 1, CostTable.LOADS, shade) >= cost) {
        return step;
      }
    }
    return latest;
  }

  int saveStep(int task, int last) {
    int first = events.step(task);
    if (first == last || (last == table.steps && random.percent(70))) {
      return last;
    }
    double cost = table.transferCost(events.node[task]);
    for (int step = first; step <= Math.min(Math.min(last, table.steps - 1), first + 2); step++) {
      if (table.costTable.slack(step, CostTable.SAVES, events.shade[task]) >= cost) {
        return step;
      }
    }
    return first;
  }
}
