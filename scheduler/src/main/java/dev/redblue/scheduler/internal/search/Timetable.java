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
 * A strategy in a form where a change is priced in time proportional to the change.
 *
 * <p>Each node has a chain of {@link EventPool} on each shade. A compute or load places the value,
 * and a read or save uses it. The value is in fast memory from each use back to the event before
 * it, and nowhere else, so deletes are implied. A sink that stays in fast memory has a free save in
 * the extra step {@link #steps}. Changes are journalled until a commit or a roll-back.
 */
final class Timetable {
  final Problem problem;
  final Graph graph;
  final int shades;
  final int steps;
  final EventPool events;
  final CostTable costTable;
  final MemoryPenalty penalty;

  // By node.
  final boolean[] isLoaded;
  final int[] firstCompute;
  final int[] save;

  /**
   * The loads that wait for the node's save. A loaded source has none, however often it is read.
   */
  final int[] firstLoad;

  /** By cell. */
  final int[] firstTask;

  /** Some event of each chain. Changes come in order of time, so it is near the next one. */
  private final int[] finger;

  /** For each cell its latest new task, or none. A long cell is then built in linear time. */
  private final int[] newestTask;

  private final double g;

  /** Events added, and the complements of events removed. */
  private final IntList journal = new IntList();

  Timetable(Problem problem, int steps) {
    this.problem = problem;
    shades = problem.machine().shades();
    this.steps = steps;
    graph = problem.graph();
    g = problem.machine().g();
    events = new EventPool(3 * graph.nodes() + 2 * graph.edges());
    isLoaded = new boolean[graph.nodes()];
    for (int node = 0; node < isLoaded.length; node++) {
      isLoaded[node] = problem.isLoaded(node);
    }
    firstCompute = new int[graph.nodes()];
    firstLoad = new int[graph.nodes()];
    save = new int[graph.nodes()];
    firstTask = new int[(steps + 1) * shades];
    newestTask = new int[firstTask.length];
    finger = new int[graph.nodes() * shades];
    costTable = new CostTable(steps, shades, problem.machine().latency());
    penalty = new MemoryPenalty(problem, events, firstTask);
  }

  int cell(int shade, int step) {
    return shade * (steps + 1) + step;
  }

  int cellOf(int event) {
    return cell(events.shade[event], events.step(event));
  }

  /** The last event of a chain at or before a time, else its first event, else none. */
  int nearest(int node, int shade, long time) {
    int event = finger[node * shades + shade];
    if (event == NONE) {
      return NONE;
    }
    while (events.time[event] > time && events.before[event] != NONE) {
      event = events.before[event];
    }
    while (events.after[event] != NONE && events.time[events.after[event]] <= time) {
      event = events.after[event];
    }
    finger[node * shades + shade] = event;
    return event;
  }

  /** The last task of a cell at or before a time, or none. */
  int taskAt(int shade, long time) {
    int cell = cell(shade, EventPool.stepOf(time));
    int found = NONE;
    int task = newestTask[cell];
    task = task == NONE || events.time[task] > time ? firstTask[cell] : task;
    while (task != NONE && events.time[task] <= time) {
      found = task;
      task = events.nextInCell[task];
    }
    return found;
  }

  /** Adds an event at a time that its chain and its cell have free. */
  int add(byte kind, int node, int shade, long time, int task) {
    int event = events.create(kind, node, shade, time, task);
    int near = nearest(node, shade, time);
    boolean follows = near != NONE && events.time[near] <= time;
    events.before[event] = follows ? near : NONE;
    events.after[event] = follows ? events.after[near] : near;
    link(event);
    account(event, 1);
    journal.add(event);
    return event;
  }

  /** Removes an event, a task after its reads. It still names its neighbours afterwards. */
  void remove(int event) {
    account(event, -1);
    unlink(event);
    journal.add(~event);
  }

  /** Keeps the changes, once the cost table and the memory penalty have priced them. */
  void commit() {
    for (int i = 0; i < journal.size(); i++) {
      if (journal.get(i) < 0) {
        events.recycle(~journal.get(i));
      }
    }
    journal.clear();
    costTable.commit();
    penalty.commit();
  }

  void rollBack() {
    while (!journal.isEmpty()) {
      int entry = journal.pop();
      if (entry < 0) {
        link(~entry);
      } else {
        unlink(entry);
        events.recycle(entry);
      }
    }
    costTable.rollBack();
    penalty.rollBack();
  }

  /** Keeps the changes whatever they cost. */
  void settle() {
    costTable.price();
    penalty.price();
    commit();
  }

  int taskCount(int cell) {
    int count = 0;
    for (int task = firstTask[cell]; task != NONE; task = events.nextInCell[task]) {
      count++;
    }
    return count;
  }

  private void link(int event) {
    EventPool all = events;
    int node = all.node[event];
    all.after[all.before[event]] = event;
    all.before[all.after[event]] = event;
    all.linked[event] = true;
    finger[node * shades + all.shade[event]] = event;
    switch (all.kind[event]) {
      case READ -> push(all.firstRead, all.task[event], event);
      case LOAD -> {
        if (!isLoaded[node]) {
          push(firstLoad, node, event);
        }
      }
      case SAVE -> save[node] = event;
      default -> {
        push(firstCompute, node, event);
        int previous = taskAt(all.shade[event], all.time[event]);
        int[] links = previous == NONE ? firstTask : all.nextInCell;
        int at = previous == NONE ? cellOf(event) : previous;
        all.nextInCell[event] = links[at];
        links[at] = event;
        newestTask[cellOf(event)] = event;
      }
    }
    free(event, graph.size(node));
  }

  private void unlink(int event) {
    EventPool all = events;
    int node = all.node[event];
    int before = all.before[event];
    all.after[before] = all.after[event];
    all.before[all.after[event]] = before;
    all.linked[event] = false;
    finger[node * shades + all.shade[event]] = before == NONE ? all.after[event] : before;
    switch (all.kind[event]) {
      case READ -> cut(all.firstRead, all.task[event], all.sibling, event);
      case LOAD -> {
        if (!isLoaded[node]) {
          cut(firstLoad, node, all.sibling, event);
        }
      }
      case SAVE -> save[node] = NONE;
      default -> {
        cut(firstCompute, node, all.sibling, event);
        cut(firstTask, cellOf(event), all.nextInCell, event);
        newestTask[cellOf(event)] = NONE;
      }
    }
    free(event, -graph.size(node));
  }

  /** A task frees each value that it touches and whose next event is not a use. */
  private void free(int event, long size) {
    boolean usedNext = events.isUse(events.after[event]);
    if (!usedNext) {
      events.freed[events.task[event]] += size;
    }
    if (usedNext != events.isUse(event)) {
      events.freed[events.task[events.before[event]]] += usedNext ? size : -size;
    }
  }

  private void account(int event, int sign) {
    int node = events.node[event];
    int shade = events.shade[event];
    int step = events.step(event);
    int cell = cell(shade, step);
    byte kind = events.kind[event];
    if (kind == COMPUTE) {
      costTable.book(step, CostTable.WORK, shade, (double) graph.work(node), sign);
      penalty.reorder(cell);
    } else if (kind == LOAD) {
      costTable.book(step - 1, CostTable.LOADS, shade, transferCost(node), sign);
      penalty.hold(cell, cell, node, sign);
    } else if (kind == SAVE && step < steps) {
      costTable.book(step, CostTable.SAVES, shade, transferCost(node), sign);
    }
    int before = events.before[event];
    boolean isUse = events.isUse(event);
    if (before != NONE && isUse != events.isUse(events.after[event])) {
      int cellBefore = cell(shade, events.step(before));
      penalty.hold(cellBefore + 1, cell, node, isUse ? sign : -sign);
      if (events.task[before] != NONE) {
        penalty.reorder(cellBefore);
      }
    }
    if (before == NONE && events.isUse(events.after[event])) {
      // The use that follows had nothing before it, and was held nowhere.
      penalty.hold(cell + 1, cell(shade, events.step(events.after[event])), node, sign);
    }
  }

  double transferCost(int node) {
    return g * (double) graph.traffic(node);
  }

  private void push(int[] heads, int list, int event) {
    events.sibling[event] = heads[list];
    heads[list] = event;
  }

  private static void cut(int[] heads, int list, int[] next, int event) {
    int at = heads[list];
    if (at == event) {
      heads[list] = next[event];
      return;
    }
    while (next[at] != event) {
      at = next[at];
    }
    next[at] = next[event];
  }
}
