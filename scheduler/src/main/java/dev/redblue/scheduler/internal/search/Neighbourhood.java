package dev.redblue.scheduler.internal.search;

import static dev.redblue.scheduler.internal.search.EventPool.COMPUTE;
import static dev.redblue.scheduler.internal.search.EventPool.LOAD;
import static dev.redblue.scheduler.internal.search.EventPool.NONE;
import static dev.redblue.scheduler.internal.search.EventPool.READ;

import dev.redblue.scheduler.Graph;

/** The random changes that the search tries. */
final class Neighbourhood {
  /** How often each kind of change is tried, for one relocation. */
  private static final double SWAPS = 0.18;

  private static final double RESUPPLIES = 0.55;
  private static final double MOVED_SAVES = 0.07;
  private static final double DROPPED_COPIES = 0.015;
  private static final double CHANCE_TO_PULL = 0.5;
  private static final double CHANCE_OF_A_RELATIVE = 0.7;
  private static final double CHANCE_OF_THE_SAME_SHADE = 0.62;
  private static final double CHANCE_TO_REORDER = 0.1;
  private static final double CHANCE_TO_COPY = 0.2;
  private static final double CHANCE_TO_UNLOAD = 0.55;
  private static final double CHANCE_TO_SKIP_THE_FORECAST = 0.02;
  private final Timetable table;
  private final EventPool events;
  private final Graph graph;
  private final TimetableEditor editor;
  private final DeltaEstimator estimator;
  private final FastRandom random;
  private int targetShade;
  private int targetStep;

  Neighbourhood(Timetable table, TimetableEditor editor, FastRandom random) {
    this.table = table;
    this.random = random;
    events = table.events;
    graph = table.graph;
    this.editor = editor;
    estimator = new DeltaEstimator(table, editor);
  }

  /**
   * Makes a change around a node, unless it looks dearer than is allowed. Returns false if it came
   * to nothing and must be rolled back.
   */
  boolean propose(int node, double allowed) {
    int task = anyTask(node);
    double choice = random.fraction() * (1 + SWAPS + RESUPPLIES + MOVED_SAVES + DROPPED_COPIES) - 1;
    editor.begin(random.chance(CHANCE_TO_PULL));
    boolean made;
    if (choice < 0) {
      made = relocate(task, allowed);
    } else if (choice < SWAPS) {
      made = swap(task, allowed);
    } else if (choice < SWAPS + RESUPPLIES) {
      made = resupply(task);
    } else if (choice < SWAPS + RESUPPLIES + MOVED_SAVES) {
      made = moveSave(task);
    } else {
      made = dropCopy(task);
    }
    return made && editor.mend();
  }

  private boolean relocate(int task, double allowed) {
    if (!chooseTarget(task)) {
      return false;
    }
    int cell = table.cell(targetShade, targetStep);
    boolean promising =
        cell == table.cellOf(task)
            ? table.penalty.isOverfull(cell) || random.chance(CHANCE_TO_REORDER)
            : random.chance(CHANCE_TO_SKIP_THE_FORECAST)
                || estimator.ofMove(task, targetShade, targetStep) <= allowed;
    int node = events.node[task];
    long time = promising ? timeFor(node, targetShade, targetStep) : -1;
    if (time < 0) {
      return false;
    }
    editor.removeTask(task);
    return editor.addTask(node, targetShade, time, targetStep - events.step(task));
  }

  private boolean swap(int task, double allowed) {
    int other = chooseTarget(task) ? anyTaskIn(targetShade, targetStep) : NONE;
    if (other == NONE) {
      return false;
    }
    int one = root(task);
    other = root(other);
    if (table.cellOf(one) == table.cellOf(other)
        || events.node[one] == events.node[other]
        || estimator.ofSwap(one, other) > allowed) {
      return false;
    }
    long oneTime = timeFor(events.node[one], events.shade[other], events.step(other));
    long otherTime = timeFor(events.node[other], events.shade[one], events.step(one));
    if (oneTime < 0 || otherTime < 0) {
      return false;
    }
    int shift = events.step(other) - events.step(one);
    editor.removeTask(one);
    editor.removeTask(other);
    return editor.addTask(events.node[one], events.shade[other], oneTime, shift)
        && editor.addTask(events.node[other], events.shade[one], otherTime, -shift);
  }

  /** The task that alone reads this one's value, if there is one, or else this one. */
  private int root(int task) {
    int next = events.after[task];
    boolean serves = editor.follows(events.node[task]) && events.kind[next] == READ;
    return serves && random.percent(70) ? events.task[next] : task;
  }

  /** Changes how one of the task's inputs gets there: kept, loaded at another time, or computed. */
  private boolean resupply(int task) {
    int read = anyRead(task);
    if (read == NONE) {
      return false;
    }
    int node = events.node[read];
    int shade = events.shade[read];
    int load = events.kind[events.before[read]] == LOAD ? events.before[read] : NONE;
    int before = events.before[load == NONE ? read : load];
    int step = events.step(read);
    int stepBefore = before == NONE ? -1 : events.step(before);
    if (stepBefore < step && !table.isLoaded[node] && random.chance(CHANCE_TO_COPY)) {
      return editor.computeFor(read);
    }
    if (load != NONE && before != NONE && random.chance(CHANCE_TO_UNLOAD)) {
      editor.removeLoad(load);
      return random.percent(50) || evictAnother(read);
    }
    int earliest = Math.max(editor.timeWindows.firstLoadStep(node), stepBefore + 1);
    if (earliest > step) {
      return false;
    }
    int loadStep = step - random.below(Math.min(step - earliest + 1, load == NONE ? 2 : 4));
    if (load != NONE) {
      if (loadStep == events.step(load)) {
        return false;
      }
      editor.removeLoad(load);
    }
    editor.addLoad(node, shade, loadStep);
    return true;
  }

  /** Makes room for a value that now stays, by reloading another that is read about then. */
  private boolean evictAnother(int kept) {
    int shade = events.shade[kept];
    int step = Math.min(table.steps - 1, events.step(kept) + random.below(3));
    int read = anyRead(anyTaskIn(shade, step));
    if (read == NONE || read == kept) {
      return true;
    }
    int before = events.before[read];
    if (events.kind[before] != LOAD && events.step(before) < step) {
      editor.addLoad(events.node[read], shade, step);
    }
    return true;
  }

  private boolean moveSave(int task) {
    int node = events.node[task];
    int save = table.save[node];
    if (save == NONE) {
      return false;
    }
    int first = events.step(task);
    int last = editor.timeWindows.lastSaveStep(node);
    if (first > last) {
      return false;
    }
    boolean stays = last == table.steps && random.percent(30);
    int step = stays ? last : first + random.below(Math.min(last - first + 1, 6));
    if (step == events.step(save) && events.shade[save] == events.shade[task]) {
      return false;
    }
    editor.moveSave(node, events.shade[task], step);
    return true;
  }

  private boolean dropCopy(int task) {
    if (events.sibling[table.firstCompute[events.node[task]]] == NONE) {
      return false;
    }
    editor.removeTask(task);
    return true;
  }

  /** Picks a cell near the task's own, or near a task that shares a value with it. */
  private boolean chooseTarget(int task) {
    int anchor = random.chance(CHANCE_OF_A_RELATIVE) ? relative(task) : NONE;
    if (anchor == NONE) {
      boolean stays = random.chance(CHANCE_OF_THE_SAME_SHADE);
      targetShade = stays ? events.shade[task] : random.below(table.shades);
      targetStep = events.step(task) + (stays || random.percent(50) ? offset() : 0);
    } else {
      targetShade = events.shade[anchor];
      targetStep = random.percent(30) ? events.step(task) : events.step(anchor);
      targetStep += random.percent(30) ? offset() : 0;
    }
    return editor.isInWindow(targetStep);
  }

  private int relative(int task) {
    int node = events.node[task];
    int choice = random.below(3);
    if (choice == 0 && graph.outDegree(node) > 0) {
      return anyTask(graph.consumer(node, random.below(graph.outDegree(node))));
    }
    int read = anyRead(task);
    if (read == NONE) {
      return NONE;
    }
    int input = events.node[read];
    if (choice == 1 && table.firstCompute[input] != NONE) {
      return anyTask(input);
    }
    int near = table.nearest(input, random.below(table.shades), events.time[task]);
    if (near == read) {
      return random.percent(50) ? events.before[read] : events.after[read];
    }
    return near != NONE && events.after[near] != NONE && random.percent(50)
        ? events.after[near]
        : near;
  }

  private int offset() {
    int distance = random.percent(70) ? 1 : random.below(5);
    return random.percent(50) ? distance : -distance;
  }

  /** A time in a cell after the node's inputs and before its readers, or -1 if there is none. */
  private long timeFor(int node, int shade, int step) {
    long from = EventPool.start(step);
    long to = EventPool.end(step);
    for (int i = 0; i < graph.inDegree(node); i++) {
      int input = graph.input(node, i);
      for (int task = table.firstCompute[input]; task != NONE; task = events.sibling[task]) {
        if (events.shade[task] == shade && events.step(task) == step) {
          from = Math.max(from, events.time[task]);
        }
      }
    }
    int near = table.nearest(node, shade, from);
    while (near != NONE && (events.time[near] <= from || events.kind[near] == COMPUTE)) {
      near = events.after[near];
    }
    if (near != NONE && events.time[near] < to) {
      to = events.time[near];
      if (random.percent(50)) {
        return editor.justBefore(shade, to);
      }
    }
    return to - from < 2 ? -1 : from + 1 + (long) (random.fraction() * (double) (to - from - 2));
  }

  private int anyTaskIn(int shade, int step) {
    long position = random.next() >>> (Long.SIZE - EventPool.POSITION_BITS);
    int task = table.taskAt(shade, EventPool.start(step) + position);
    return task == NONE ? table.firstTask[table.cell(shade, step)] : task;
  }

  private int anyTask(int node) {
    int task = table.firstCompute[node];
    int seen = 1;
    for (int other = events.sibling[task]; other != NONE; other = events.sibling[other]) {
      task = random.below(++seen) == 0 ? other : task;
    }
    return task;
  }

  private int anyRead(int task) {
    int read = events.firstRead[task];
    if (read != NONE) {
      for (int skip = random.below(graph.inDegree(events.node[task])); skip > 0; skip--) {
        read = events.sibling[read];
      }
    }
    return read;
  }
}
