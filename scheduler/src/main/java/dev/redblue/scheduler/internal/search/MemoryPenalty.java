package dev.redblue.scheduler.internal.search;

import static dev.redblue.scheduler.internal.search.EventPool.NONE;

import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.Problem;
import dev.redblue.scheduler.support.IntList;

/**
 * The fast memory in use in each cell, a cell being one shade in one superstep.
 *
 * <p>The search may overfill a cell for a fine. The fine's rate rises where a cell stays overfull,
 * so the bound is restored where it binds and stays soft elsewhere.
 */
final class MemoryPenalty {
  /** How fast the logarithm of a rate rises, over a whole cooling. */
  private static final double RISE = 20;

  private static final double FALL = 22;
  private final Graph graph;
  private final EventPool events;
  private final int[] firstTask;
  private final long memory;

  /** What a cell holds when its compute phase begins, and how far its tasks go above that. */
  private final long[] base;

  private final long[] rise;
  private final long[] excess;
  private final double[] rate;
  private int overfull;

  // The open change.
  private final IntList ranges = new IntList();
  private final IntList reordered = new IntList();
  private final IntList touched = new IntList();
  private final boolean[] isReordered;
  private final boolean[] isTouched;
  private final long[] oldBase;
  private final long[] oldRise;

  MemoryPenalty(Problem problem, EventPool events, int[] firstTask) {
    graph = problem.graph();
    memory = problem.machine().memory();
    this.events = events;
    this.firstTask = firstTask;
    int cells = firstTask.length;
    base = new long[cells];
    rise = new long[cells];
    excess = new long[cells];
    rate = new double[cells];
    isReordered = new boolean[cells];
    isTouched = new boolean[cells];
    oldBase = new long[cells];
    oldRise = new long[cells];
  }

  /** Adds a node to, or with sign -1 takes it from, the start of a run of cells. */
  void hold(int firstCell, int lastCell, int node, int sign) {
    if (firstCell <= lastCell) {
      ranges.add(firstCell);
      ranges.add(lastCell);
      ranges.add(sign > 0 ? node : ~node);
    }
  }

  /** Notes that a cell's tasks, or what they free, have changed. */
  void reorder(int cell) {
    if (!isReordered[cell]) {
      isReordered[cell] = true;
      reordered.add(cell);
    }
  }

  /** Whether a run of cells had room for so much more before the open change. */
  boolean fits(int firstCell, int lastCell, long size) {
    for (int cell = firstCell; cell <= lastCell; cell++) {
      if (base[cell] + rise[cell] + size > memory) {
        return false;
      }
    }
    return true;
  }

  /** The change of a cell's fine if it held so much more. */
  double guessFine(int cell, long more) {
    long change = Math.max(0, base[cell] + rise[cell] + more - memory) - excess[cell];
    return rate[cell] * (double) change;
  }

  boolean isOverfull(int cell) {
    return excess[cell] > 0;
  }

  int overfullCells() {
    return overfull;
  }

  /** The most by which the open change can lower the fines. */
  double mostRelief() {
    if (overfull == 0) {
      return 0;
    }
    double relief = 0;
    for (int i = 0; i < reordered.size(); i++) {
      relief += rate[reordered.get(i)] * (double) excess[reordered.get(i)];
    }
    for (int i = 0; i < ranges.size(); i += 3) {
      for (int cell = ranges.get(i); ranges.get(i + 2) < 0 && cell <= ranges.get(i + 1); cell++) {
        relief += rate[cell] * (double) excess[cell];
      }
    }
    return relief;
  }

  /** The change of the fines since the last commit. Call it at most once for a change. */
  double price() {
    for (int i = 0; i < ranges.size(); i += 3) {
      int node = ranges.get(i + 2);
      long size = node >= 0 ? graph.size(node) : -graph.size(~node);
      for (int cell = ranges.get(i); cell <= ranges.get(i + 1); cell++) {
        touch(cell);
        base[cell] += size;
      }
    }
    for (int i = 0; i < reordered.size(); i++) {
      int cell = reordered.get(i);
      touch(cell);
      rise[cell] = riseOf(cell);
    }
    double change = 0;
    for (int i = 0; i < touched.size(); i++) {
      int cell = touched.get(i);
      change += rate[cell] * (double) (excessOf(cell) - excess[cell]);
    }
    return change;
  }

  /** Keeps a change that has been priced. */
  void commit() {
    for (int i = 0; i < touched.size(); i++) {
      int cell = touched.get(i);
      overfull -= Long.signum(excess[cell]);
      excess[cell] = excessOf(cell);
      overfull += Long.signum(excess[cell]);
      isTouched[cell] = false;
    }
    close();
  }

  void rollBack() {
    for (int i = 0; i < touched.size(); i++) {
      int cell = touched.get(i);
      base[cell] = oldBase[cell];
      rise[cell] = oldRise[cell];
      isTouched[cell] = false;
    }
    close();
  }

  double rate(int cell) {
    return rate[cell];
  }

  void setRate(int cell, double value) {
    rate[cell] = value;
  }

  /** Raises the rate of overfull cells, and lets the others sink towards the least rate. */
  void adaptRates(double least, double speed) {
    double up = StrictMath.exp(RISE * speed);
    double down = StrictMath.exp(-FALL * speed);
    for (int cell = 0; cell < rate.length; cell++) {
      rate[cell] = Math.clamp(rate[cell] * (excess[cell] > 0 ? up : down), least, least * 1e6);
    }
  }

  private void close() {
    for (int i = 0; i < reordered.size(); i++) {
      isReordered[reordered.get(i)] = false;
    }
    ranges.clear();
    reordered.clear();
    touched.clear();
  }

  private void touch(int cell) {
    if (!isTouched[cell]) {
      isTouched[cell] = true;
      touched.add(cell);
      oldBase[cell] = base[cell];
      oldRise[cell] = rise[cell];
    }
  }

  private long excessOf(int cell) {
    return Math.max(0, base[cell] + rise[cell] - memory);
  }

  private long riseOf(int cell) {
    long level = 0;
    long highest = 0;
    for (int task = firstTask[cell]; task != NONE; task = events.nextInCell[task]) {
      level += graph.size(events.node[task]);
      highest = Math.max(highest, level);
      level -= events.freed[task];
    }
    return highest;
  }
}
