package dev.redblue.scheduler.internal.search;

import static dev.redblue.scheduler.internal.search.EventPool.COMPUTE;
import static dev.redblue.scheduler.internal.search.EventPool.LOAD;
import static dev.redblue.scheduler.internal.search.EventPool.NONE;
import static dev.redblue.scheduler.internal.search.EventPool.SAVE;

import dev.redblue.scheduler.Move;
import dev.redblue.scheduler.Problem;
import dev.redblue.scheduler.Strategy;
import dev.redblue.scheduler.internal.StrategyDraft;
import dev.redblue.scheduler.support.IntList;

/**
 * A plain list of computes, loads and saves, from which a {@link Timetable} is built. A load has
 * the step that it serves, the one after its barrier. The tasks of a cell stand in their order.
 */
final class MoveList {
  final IntList kinds = new IntList();
  final IntList nodes = new IntList();
  final IntList shades = new IntList();
  final IntList steps = new IntList();
  private int lastStep;

  /** A send becomes a save and a load. */
  static MoveList of(Strategy strategy) {
    MoveList layout = new MoveList();
    for (int step = 0; step < strategy.supersteps(); step++) {
      for (int index = strategy.start(step); index < strategy.start(step + 1); index++) {
        int node = strategy.node(index);
        int shade = strategy.shade(index);
        switch (strategy.move(index)) {
          case COMPUTE -> layout.add(COMPUTE, node, shade, step);
          case SAVE, SEND -> layout.add(SAVE, node, shade, step);
          case LOAD, RECEIVE -> layout.add(LOAD, node, shade, step + 1);
          case DELETE -> {}
        }
      }
    }
    return layout;
  }

  static MoveList of(Timetable table) {
    return new MoveList().addSteps(table, 0, table.steps);
  }

  void add(int kind, int node, int shade, int step) {
    kinds.add(kind);
    nodes.add(node);
    shades.add(shade);
    steps.add(step);
    lastStep = Math.max(lastStep, step);
  }

  /** Adds the events of the steps from one up to, not including, another. */
  MoveList addSteps(Timetable table, int from, int to) {
    EventPool events = table.events;
    for (int step = from; step < to; step++) {
      for (int shade = 0; shade < table.shades; shade++) {
        int task = table.firstTask[table.cell(shade, step)];
        for (; task != NONE; task = events.nextInCell[task]) {
          add(COMPUTE, events.node[task], shade, step);
        }
      }
    }
    for (int event = 1; event < events.limit(); event++) {
      int kind = events.kind[event];
      int step = events.step(event);
      if (events.linked[event] && (kind == LOAD || kind == SAVE) && step >= from && step < to) {
        add(kind, events.node[event], events.shade[event], step);
      }
    }
    return this;
  }

  int size() {
    return kinds.size();
  }

  int lastStep() {
    return lastStep;
  }

  /** The strategy, which is valid if the layout is that of a timetable with no overfull cell. */
  Strategy toStrategy(Problem problem) {
    StrategyDraft draft = new StrategyDraft(problem);
    for (int i = 0; i < size(); i++) {
      int kind = kinds.get(i);
      Move move = kind == COMPUTE ? Move.COMPUTE : kind == SAVE ? Move.SAVE : Move.LOAD;
      draft.add(steps.get(i) - (kind == LOAD ? 1 : 0), shades.get(i), move, nodes.get(i));
    }
    return draft.finish();
  }
}
