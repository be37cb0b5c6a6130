package dev.redblue.scheduler.internal.search;

import static dev.redblue.scheduler.internal.search.EventPool.COMPUTE;
import static dev.redblue.scheduler.internal.search.EventPool.LOAD;
import static dev.redblue.scheduler.internal.search.EventPool.NONE;
import static dev.redblue.scheduler.internal.search.EventPool.SAVE;

import dev.redblue.scheduler.internal.CountingSort;
import dev.redblue.scheduler.support.IntList;

/**
 * Brings a timetable within the memory bound. It evicts the values that lie idle in an overfull
 * cell, and where that is not enough it splits the cell. One task alone always fits.
 */
final class MemoryRepair {
  private final Timetable table;
  private final EventPool events;

  private MemoryRepair(Timetable table) {
    this.table = table;
    events = table.events;
  }

  /** A timetable with no overfull cell. The given one is changed on the way. */
  static Timetable of(Timetable overfull) {
    Timetable table = overfull;
    while (table.penalty.overfullCells() > 0) {
      MemoryRepair repair = new MemoryRepair(table);
      if (!repair.evictIdleValues()) {
        table = TimetableBuilder.of(table.problem, repair.splitCells());
      }
    }
    return table;
  }

  /** Values that wait longest go first. Returns whether any went. */
  private boolean evictIdleValues() {
    int[] overfullBefore = new int[table.firstTask.length + 1];
    for (int cell = 0; cell < table.firstTask.length; cell++) {
      overfullBefore[cell + 1] = overfullBefore[cell] + (table.penalty.isOverfull(cell) ? 1 : 0);
    }
    IntList uses = new IntList();
    for (int use = 1; use < events.limit(); use++) {
      if (isUse(use) && overfullBefore[endOfWait(use)] > overfullBefore[startOfWait(use)]) {
        uses.add(use);
      }
    }
    int longest = table.steps + 1;
    for (int use :
        CountingSort.sort(
            uses.toArray(), longest + 1, u -> longest - endOfWait(u) + startOfWait(u))) {
      if (isUse(use) && waitsInOverfullCell(use)) {
        evict(use);
        table.settle();
      }
    }
    return !uses.isEmpty();
  }

  private boolean isUse(int event) {
    return events.linked[event] && events.isUse(event) && startOfWait(event) < endOfWait(event);
  }

  /** The first cell that holds a value only for the sake of a later use. */
  private int startOfWait(int use) {
    int before = events.before[use];
    return table.cellOf(before) + (events.kind[before] == LOAD ? 0 : 1);
  }

  private int endOfWait(int use) {
    return table.cellOf(use) + (events.kind[use] == SAVE ? 1 : 0);
  }

  private boolean waitsInOverfullCell(int use) {
    for (int cell = startOfWait(use); cell < endOfWait(use); cell++) {
      if (table.penalty.isOverfull(cell)) {
        return true;
      }
    }
    return false;
  }

  private void evict(int use) {
    int node = events.node[use];
    int shade = events.shade[use];
    int before = events.before[use];
    int save = table.save[node];
    if (events.kind[before] == LOAD) {
      table.remove(before);
    } else if (!table.problem.isLoaded(node)
        && (save == NONE || events.step(save) >= events.step(use))) {
      if (save != NONE) {
        table.remove(save);
      }
      table.add(SAVE, node, shade, EventPool.end(events.step(before)), NONE);
    }
    if (use != save) {
      table.add(LOAD, node, shade, EventPool.start(events.step(use)), NONE);
    }
  }

  /** Moves the later half of each overfull cell's tasks to a new step. */
  private MoveList splitCells() {
    int[] stepOf = new int[table.steps + 1];
    MoveList split = new MoveList();
    for (int step = 0; step < table.steps; step++) {
      stepOf[step + 1] = stepOf[step] + 1;
      for (int shade = 0; shade < table.shades; shade++) {
        int cell = table.cell(shade, step);
        int staying = Integer.MAX_VALUE;
        if (table.penalty.isOverfull(cell)) {
          stepOf[step + 1] = stepOf[step] + 2;
          staying = table.taskCount(cell) / 2;
        }
        for (int task = table.firstTask[cell]; task != NONE; task = events.nextInCell[task]) {
          split.add(COMPUTE, events.node[task], shade, stepOf[step] + (staying-- > 0 ? 0 : 1));
        }
      }
    }
    for (int event = 1; event < events.limit(); event++) {
      int kind = events.kind[event];
      int step = events.step(event);
      if (events.linked[event] && (kind == LOAD || kind == SAVE) && step < table.steps) {
        int moved = kind == LOAD ? stepOf[step] : stepOf[step + 1] - 1;
        split.add(kind, events.node[event], events.shade[event], moved);
      }
    }
    return split;
  }
}
