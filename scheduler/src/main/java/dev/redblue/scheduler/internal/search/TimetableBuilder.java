package dev.redblue.scheduler.internal.search;

import static dev.redblue.scheduler.internal.search.EventPool.COMPUTE;
import static dev.redblue.scheduler.internal.search.EventPool.LOAD;
import static dev.redblue.scheduler.internal.search.EventPool.NONE;
import static dev.redblue.scheduler.internal.search.EventPool.READ;
import static dev.redblue.scheduler.internal.search.EventPool.SAVE;

import dev.redblue.scheduler.Problem;
import dev.redblue.scheduler.internal.CountingSort;
import java.util.function.IntPredicate;

/**
 * Builds timetables from layouts. Only the tasks must be right: each comes after a task of each
 * input, in its own cell or in an earlier step. Loads and saves are hints, which are completed or
 * dropped as the tasks require.
 */
final class TimetableBuilder {
  private TimetableBuilder() {}

  /**
   * Renumbers a layout's steps so that one whose barrier moves no data merges with the next.
   *
   * @param spareAfter whether to put an empty step, for the search to fill, after a given one
   */
  static int[] compactSteps(MoveList layout, IntPredicate spareAfter) {
    boolean[] movesData = new boolean[layout.lastStep() + 1];
    for (int i = 0; i < layout.size(); i++) {
      if (layout.kinds.get(i) != COMPUTE) {
        movesData[layout.steps.get(i) - (layout.kinds.get(i) == LOAD ? 1 : 0)] = true;
      }
    }
    int[] stepOf = new int[movesData.length + 1];
    for (int step = 0; step < movesData.length; step++) {
      stepOf[step + 1] = stepOf[step] + (!movesData[step] ? 0 : spareAfter.test(step) ? 2 : 1);
    }
    return stepOf;
  }

  static Timetable of(Problem problem, MoveList layout) {
    return of(problem, layout, CountingSort.identity(layout.lastStep() + 2));
  }

  /** The timetable with each step renumbered. The last number is that of a final, empty step. */
  static Timetable of(Problem problem, MoveList layout, int[] stepOf) {
    Timetable table = new Timetable(problem, stepOf[stepOf.length - 1] + 1);
    int[] tasks = new int[table.firstTask.length];
    for (int i = 0; i < layout.size(); i++) {
      if (layout.kinds.get(i) == COMPUTE) {
        tasks[table.cell(layout.shades.get(i), stepOf[layout.steps.get(i)])]++;
      }
    }
    int[] placed = new int[tasks.length];
    for (int i : inOrderOfTime(layout)) {
      int node = layout.nodes.get(i);
      int shade = layout.shades.get(i);
      int step = stepOf[layout.steps.get(i)];
      if (layout.kinds.get(i) == COMPUTE) {
        int cell = table.cell(shade, step);
        long position = EventPool.LAST_POSITION / (tasks[cell] + 1) * ++placed[cell];
        addTask(table, node, shade, EventPool.start(step) + position);
      } else if (layout.kinds.get(i) == LOAD) {
        table.add(LOAD, node, shade, EventPool.start(step), NONE);
      } else if (maySave(table, node, shade, step)) {
        table.add(SAVE, node, shade, EventPool.end(step), NONE);
      }
    }
    new TimetableEditor(table, new FastRandom(0)).tidy();
    table.settle();
    return table;
  }

  private static int[] inOrderOfTime(MoveList layout) {
    return CountingSort.sort(
        CountingSort.identity(layout.size()),
        3 * (layout.lastStep() + 1),
        i -> {
          int kind = layout.kinds.get(i);
          return 3 * layout.steps.get(i) + (kind == LOAD ? 0 : kind == COMPUTE ? 1 : 2);
        });
  }

  private static void addTask(Timetable table, int node, int shade, long time) {
    int task = table.add(COMPUTE, node, shade, time, NONE);
    for (int i = 0; i < table.graph.inDegree(node); i++) {
      int input = table.graph.input(node, i);
      if (table.nearest(input, shade, time) == NONE) {
        table.add(LOAD, input, shade, EventPool.start(EventPool.stepOf(time)), NONE);
      }
      table.add(READ, input, shade, time, task);
    }
  }

  /** Only the first save counts, and only where the shade has the value of its own making. */
  private static boolean maySave(Timetable table, int node, int shade, int step) {
    return table.save[node] == NONE
        && table.firstLoad[node] == NONE
        && !table.problem.isLoaded(node)
        && table.nearest(node, shade, EventPool.end(step)) != NONE;
  }
}
