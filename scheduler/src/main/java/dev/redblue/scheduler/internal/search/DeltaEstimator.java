package dev.redblue.scheduler.internal.search;

import static dev.redblue.scheduler.internal.search.EventPool.LOAD;
import static dev.redblue.scheduler.internal.search.EventPool.NONE;
import static dev.redblue.scheduler.internal.search.EventPool.READ;
import static dev.redblue.scheduler.internal.search.EventPool.SAVE;

import dev.redblue.scheduler.Graph;

/**
 * Guesses what moving tasks would cost, without touching the timetable. Most moves are hopeless,
 * and this refuses them in a fraction of the time that the {@link TimetableEditor} takes to make
 * and undo one. A wrong guess only wastes or misses a move.
 */
final class DeltaEstimator {
  private final Timetable table;
  private final EventPool events;
  private final Graph graph;
  private final CostTable costTable;
  private final TimetableEditor editor;

  /** For each value, the last move that has fetched it. */
  private final int[] fetchedBy;

  private int moveNumber;
  private int tasks;
  private int shade;
  private int step;

  /** The sizes that the move brings to the start of its target, and takes from its origin. */
  private long gained;

  private long released;

  DeltaEstimator(Timetable table, TimetableEditor editor) {
    this.table = table;
    this.editor = editor;
    events = table.events;
    graph = table.graph;
    costTable = table.costTable;
    fetchedBy = new int[graph.nodes()];
  }

  /** The change of energy if a task moves to a cell, which is infinite if it cannot. */
  double ofMove(int task, int toShade, int toStep) {
    tasks = 0;
    boolean possible = move(task, toShade, toStep);
    return finish(possible, table.cellOf(task), -released, table.cell(toShade, toStep), gained);
  }

  /** The same if two tasks change places. */
  double ofSwap(int one, int other) {
    tasks = 0;
    boolean possible = move(one, events.shade[other], events.step(other));
    long here = -released;
    long there = gained;
    possible = possible && move(other, events.shade[one], events.step(one));
    return finish(
        possible, table.cellOf(one), here + gained, table.cellOf(other), there - released);
  }

  private double finish(boolean possible, int origin, long atOrigin, int target, long atTarget) {
    double change = possible ? costTable.price() : Double.POSITIVE_INFINITY;
    costTable.rollBack();
    return change
        + table.penalty.guessFine(origin, atOrigin)
        + table.penalty.guessFine(target, atTarget);
  }

  private boolean move(int task, int toShade, int toStep) {
    moveNumber++;
    shade = toShade;
    step = toStep;
    gained = 0;
    released = 0;
    return deliver(task) && carry(task, toStep, toStep - events.step(task), true);
  }

  /** Books the way from the task's new place to its readers. */
  private boolean deliver(int task) {
    int node = events.node[task];
    if (events.sibling[table.firstCompute[node]] != NONE) {
      return true;
    }
    int next = events.after[task];
    next = events.kind[next] == SAVE ? events.after[next] : next;
    boolean saved = graph.outDegree(node) == 0;
    if (events.kind[next] == READ) {
      boolean leaves = shade != events.shade[task];
      if (step + (leaves ? 1 : 0) > events.step(next)) {
        return false;
      }
      if (leaves) {
        transfer(node, CostTable.LOADS, events.shade[next], events.step(next) - 1, 1);
        saved = true;
      }
    }
    for (int load = table.firstLoad[node]; load != NONE; load = events.sibling[load]) {
      int ahead = events.step(load) - step;
      if (events.shade[load] == shade && ahead >= 0 && hasRoom(node, step, step + ahead)) {
        unload(load);
        gained -= ahead == 0 ? graph.size(node) : 0;
      } else if (ahead <= 0) {
        return false;
      } else {
        saved = true;
      }
    }
    unsave(node);
    if (saved && (table.save[node] == NONE || events.step(table.save[node]) < table.steps)) {
      transfer(node, CostTable.SAVES, shade, step, 1);
    }
    return true;
  }

  /** Books a task's work and inputs at a step of the target shade. A copy leaves the old ones. */
  private boolean carry(int task, int at, int shift, boolean leaves) {
    if (++tasks > TimetableEditor.MOST_NEW_TASKS) {
      return false;
    }
    double work = (double) graph.work(events.node[task]);
    costTable.book(at, CostTable.WORK, shade, work, 1);
    if (leaves) {
      costTable.book(events.step(task), CostTable.WORK, events.shade[task], work, -1);
    }
    for (int read = events.firstRead[task]; read != NONE; read = events.sibling[read]) {
      int before = events.before[read];
      boolean sole = leaves && events.kind[before] == LOAD && !events.isUse(events.after[read]);
      if (sole) {
        unload(before);
        released += graph.size(events.node[read]);
      }
      if (!fetch(read, sole ? before : NONE, at, shift, leaves)) {
        return false;
      }
    }
    return true;
  }

  private boolean fetch(int read, int dropped, int at, int shift, boolean leaves) {
    int node = events.node[read];
    if (fetchedBy[node] == moveNumber) {
      return true;
    }
    fetchedBy[node] = moveNumber;
    if (editor.follows(node)) {
      int task = table.firstCompute[node];
      if (leaves) {
        unsave(node);
      }
      return carry(task, editor.pulledStep(task, shift, at), shift, leaves);
    }
    int near = table.nearest(node, shade, EventPool.end(at));
    int before = near != NONE && events.step(near) <= at ? near : NONE;
    int after = before == NONE ? near : events.after[before];
    before = leaves && before == read ? events.before[read] : before;
    before = before == dropped && dropped != NONE ? events.before[dropped] : before;
    boolean loads = before == NONE || !hasRoom(node, events.step(before), at);
    if (loads && editor.timeWindows.firstLoadStep(node) > at) {
      if (before == NONE) {
        return editor.mayComputeAgain(node) && carry(table.firstCompute[node], at, 0, false);
      }
      loads = false;
    }
    if (before == NONE || events.step(before) < at) {
      gained += loads || !events.isUse(after) ? graph.size(node) : 0;
      if (events.kind[after] == LOAD && after != dropped && hasRoom(node, at, events.step(after))) {
        unload(after);
      }
    }
    if (loads) {
      transfer(node, CostTable.LOADS, shade, at - 1, 1);
      int task = table.firstCompute[node];
      if (table.save[node] == NONE && task != NONE) {
        transfer(node, CostTable.SAVES, events.shade[task], events.step(task), 1);
      }
    } else if (dropped != NONE
        && table.firstLoad[node] == dropped
        && events.sibling[dropped] == NONE) {
      unsave(node);
    }
    return true;
  }

  private boolean hasRoom(int node, int from, int to) {
    return to - from <= 1 || editor.timeWindows.hasRoom(node, shade, from, to);
  }

  private void unload(int load) {
    transfer(events.node[load], CostTable.LOADS, events.shade[load], events.step(load) - 1, -1);
  }

  private void unsave(int node) {
    int save = table.save[node];
    if (save != NONE && events.step(save) < table.steps) {
      transfer(node, CostTable.SAVES, events.shade[save], events.step(save), -1);
    }
  }

  private void transfer(int node, int phase, int mover, int at, int sign) {
    costTable.book(at, phase, mover, table.transferCost(node), sign);
  }
}
