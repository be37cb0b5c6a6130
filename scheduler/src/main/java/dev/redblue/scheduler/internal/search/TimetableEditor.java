package dev.redblue.scheduler.internal.search;

import static dev.redblue.scheduler.internal.search.EventPool.COMPUTE;
import static dev.redblue.scheduler.internal.search.EventPool.LOAD;
import static dev.redblue.scheduler.internal.search.EventPool.NONE;
import static dev.redblue.scheduler.internal.search.EventPool.READ;
import static dev.redblue.scheduler.internal.search.EventPool.SAVE;

import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.Problem;
import dev.redblue.scheduler.support.IntList;

/**
 * Changes a timetable and mends what the change breaks: a read that lacks its value gets it kept,
 * loaded or computed, a load gets its save, and whatever is left without a use goes.
 *
 * <p>Computing an input beside its reader leaves the old copy unused if nothing else reads it, so
 * one rule both recomputes nodes and moves whole subtrees.
 */
final class TimetableEditor {
  private static final int LEFT_BEHIND = Integer.MIN_VALUE;
  static final int MOST_NEW_TASKS = 20;
  private static final double CHANCE_TO_RECOMPUTE = 0.12;
  private static final double CHANCE_TO_KEEP_SPACING = 0.15;
  private static final double CHANCE_TO_DRAG_A_LOAD = 0.7;

  final TimeWindows timeWindows;
  private final Timetable table;
  private final EventPool events;
  private final Graph graph;
  private final Problem problem;
  private final FastRandom random;

  /** Reads to supply, each followed by the steps that its task has moved. */
  private final IntList needy = new IntList();

  private final IntList unsaved = new IntList();
  private final IntList suspects = new IntList();
  private final IntList once = new IntList();
  private final IntList removed = new IntList();
  private int newTasks;
  private boolean pulls;
  private boolean keepsSpacing;
  private boolean forces;
  private int from;
  private int to;
  private boolean outside;

  TimetableEditor(Timetable table, FastRandom random) {
    this.table = table;
    this.random = random;
    timeWindows = new TimeWindows(table, random);
    events = table.events;
    graph = table.graph;
    problem = table.problem;
    to = table.steps;
  }

  /**
   * Refuses changes to tasks outside a window of steps, and changes that leave a node with no task
   * before its end. The tasks of windows that were edited apart then still fit together.
   */
  void confine(int firstStep, int endStep) {
    from = firstStep;
    to = endStep;
  }

  boolean isInWindow(int step) {
    return step >= from && step < to;
  }

  /** Adds the saves that are missing from the whole timetable, and removes what has no use. */
  void tidy() {
    for (int node = 0; node < graph.nodes(); node++) {
      unsaved.add(node);
    }
    for (int event = 1; event < events.limit(); event++) {
      suspects.add(event);
    }
    mend();
  }

  /** Starts a change. With {@code pull}, a new task brings along the inputs that only it reads. */
  void begin(boolean pull) {
    needy.clear();
    unsaved.clear();
    suspects.clear();
    once.clear();
    removed.clear();
    outside = false;
    newTasks = 0;
    pulls = pull;
    keepsSpacing = random.chance(CHANCE_TO_KEEP_SPACING);
    forces = random.chance(CHANCE_TO_RECOMPUTE);
  }

  /** Returns false if the time is taken or the change has grown too large. */
  boolean addTask(int node, int shade, long time, int shift) {
    long position = time & EventPool.LAST_POSITION;
    int there = table.taskAt(shade, time);
    if (++newTasks > MOST_NEW_TASKS
        || !isInWindow(EventPool.stepOf(time))
        || position == 0
        || position == EventPool.LAST_POSITION
        || (there != NONE && events.time[there] == time)) {
      return false;
    }
    int task = table.add(COMPUTE, node, shade, time, NONE);
    suspects.add(task);
    suspects.add(events.before[task]);
    absorbNextLoad(task);
    if (!problem.mayRecompute(node)) {
      once.add(node);
    }
    for (int i = 0; i < graph.inDegree(node); i++) {
      needy.add(table.add(READ, graph.input(node, i), shade, time, task));
      needy.add(shift);
    }
    return true;
  }

  void removeTask(int task) {
    outside |= !isInWindow(events.step(task));
    removed.add(events.node[task]);
    while (events.firstRead[task] != NONE) {
      int read = events.firstRead[task];
      if (events.before[read] == NONE) {
        removeSupply(read);
      } else {
        table.remove(read);
        suspects.add(events.before[read]);
      }
    }
    removeSupply(task);
    unsaved.add(events.node[task]);
  }

  /** Removes an event, and sees to the read that relied on it. */
  private void removeSupply(int event) {
    table.remove(event);
    int next = events.after[event];
    if (events.kind[next] == SAVE && events.before[next] == NONE) {
      table.remove(next);
      unsaved.add(events.node[next]);
      next = events.after[next];
    }
    if (events.kind[next] == READ) {
      needy.add(next);
      needy.add(LEFT_BEHIND);
    }
  }

  /** Removes a load, so that the value stays from the event before it. */
  void removeLoad(int load) {
    table.remove(load);
    if (table.firstLoad[events.node[load]] == NONE) {
      unsaved.add(events.node[load]);
    }
  }

  void addLoad(int node, int shade, int step) {
    int load = table.add(LOAD, node, shade, EventPool.start(step), NONE);
    suspects.add(events.before[load]);
    int save = table.save[node];
    if (!table.isLoaded[node] && (save == NONE || events.step(save) >= step)) {
      unsaved.add(node);
    }
  }

  /** Saves a node in another step, or on another shade. */
  void moveSave(int node, int shade, int step) {
    removeSave(node);
    table.add(SAVE, node, shade, EventPool.end(step), NONE);
  }

  /** Supplies a read by computing its value just before. */
  boolean computeFor(int read) {
    int shade = events.shade[read];
    return addTask(events.node[read], shade, justBefore(shade, events.time[read]), 0);
  }

  long justBefore(int shade, long time) {
    int previous = table.taskAt(shade, time - 1);
    long from = previous == NONE ? time & ~EventPool.LAST_POSITION : events.time[previous];
    return time - (time - from) / 3;
  }

  /** Mends the timetable. Returns false if it cannot, and the change must be rolled back. */
  boolean mend() {
    while (!needy.isEmpty()) {
      int shift = needy.pop();
      int read = needy.pop();
      if (events.linked[read] && !supply(read, shift)) {
        return false;
      }
    }
    while (!unsaved.isEmpty() || !suspects.isEmpty()) {
      if (unsaved.isEmpty()) {
        removeIfUnused(suspects.pop());
      } else if (!mendSave(unsaved.pop())) {
        return false;
      }
    }
    for (int i = 0; i < once.size(); i++) {
      int first = table.firstCompute[once.get(i)];
      if (first != NONE && events.sibling[first] != NONE) {
        return false;
      }
    }
    for (int i = 0; to < table.steps && i < removed.size(); i++) {
      outside |= timeWindows.firstLoadStep(removed.get(i)) > to;
    }
    return !outside;
  }

  /** Whether an input moves along with its reader. */
  boolean follows(int node) {
    return pulls && graph.outDegree(node) == 1 && table.firstCompute[node] != NONE;
  }

  /** Where an input's task goes when its reader has moved by so many steps. */
  int pulledStep(int task, int shift, int stepOfReader) {
    int step = events.step(task) + shift;
    return keepsSpacing && step >= 0 && step < stepOfReader ? step : stepOfReader;
  }

  /** Whether an input that cannot be loaded in time is computed beside its reader. */
  boolean mayComputeAgain(int node) {
    return forces && !table.isLoaded[node];
  }

  private boolean supply(int read, int shift) {
    int node = events.node[read];
    int shade = events.shade[read];
    int step = events.step(read);
    int before = events.before[read];
    int stepBefore = before == NONE ? -1 : events.step(before);
    if (stepBefore == step) {
      absorbNextLoad(read);
      return true;
    }
    if (shift != LEFT_BEHIND && follows(node)) {
      return pull(read, shift);
    }
    int earliest = Math.max(timeWindows.firstLoadStep(node), stepBefore + 1);
    boolean drags = events.kind[before] == LOAD && random.chance(CHANCE_TO_DRAG_A_LOAD);
    if (before != NONE
        && (earliest > step || (!drags && timeWindows.mayKeep(node, shade, stepBefore, step)))) {
      absorbNextLoad(read);
      return true;
    }
    if (earliest > step) {
      return mayComputeAgain(node) && computeFor(read);
    }
    addLoad(node, shade, timeWindows.loadStep(node, shade, earliest, step));
    absorbNextLoad(read);
    return true;
  }

  private boolean pull(int read, int shift) {
    int node = events.node[read];
    int old = table.firstCompute[node];
    int step = pulledStep(old, shift, events.step(read));
    if (step == events.step(read)) {
      return computeFor(read);
    }
    long position = (events.time[old] & EventPool.LAST_POSITION) ^ (1 + random.below(64));
    return addTask(node, events.shade[read], EventPool.start(step) + position, shift);
  }

  /** A value that is now in fast memory may as well stay until its next load. */
  private void absorbNextLoad(int event) {
    int next = events.after[event];
    if (events.kind[next] == LOAD
        && timeWindows.mayKeep(
            events.node[event], events.shade[event], events.step(event), events.step(next))) {
      removeLoad(next);
    }
  }

  private boolean mendSave(int node) {
    if (table.isLoaded[node]) {
      return true;
    }
    int last = timeWindows.lastSaveStep(node);
    int save = table.save[node];
    if (save != NONE) {
      if (events.step(save) <= last && events.before[save] != NONE) {
        return true;
      }
      removeSave(node);
    }
    if (last < 0) {
      return true;
    }
    int saver = NONE;
    for (int task = table.firstCompute[node]; task != NONE; task = events.sibling[task]) {
      if (events.step(task) <= last && (saver == NONE || random.percent(50))) {
        saver = task;
      }
    }
    if (saver != NONE) {
      table.add(
          SAVE, node, events.shade[saver], EventPool.end(timeWindows.saveStep(saver, last)), NONE);
    }
    return saver != NONE;
  }

  private void removeSave(int node) {
    int save = table.save[node];
    table.remove(save);
    suspects.add(events.before[save]);
  }

  private void removeIfUnused(int event) {
    if (!events.linked[event] || events.isUse(event) || events.isUse(events.after[event])) {
      return;
    }
    if (events.kind[event] == LOAD) {
      removeLoad(event);
    } else {
      removeTask(event);
    }
  }
}
