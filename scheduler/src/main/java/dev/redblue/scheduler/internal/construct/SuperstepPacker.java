package dev.redblue.scheduler.internal.construct;

import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.Move;
import dev.redblue.scheduler.Problem;
import dev.redblue.scheduler.Rules;
import dev.redblue.scheduler.Strategy;
import dev.redblue.scheduler.internal.LongHeap;
import dev.redblue.scheduler.internal.StrategyDraft;
import dev.redblue.scheduler.support.IntList;
import java.util.Arrays;

/**
 * Cuts a sequence into supersteps and adds the loads and saves, with farthest-next-use eviction.
 *
 * <p>A task joins the open superstep if its missing inputs can still be loaded at the barrier
 * before it. Values that the superstep has not touched are idle, and may be evicted at that barrier
 * to make room. The first task that cannot join ends the superstep, after the other shades have
 * filled the time that it costs anyway.
 */
final class SuperstepPacker {
  private static final int UNSAVED = Integer.MAX_VALUE;
  private static final int ABSENT = -1;

  /**
   * How hard to avoid barriers.
   *
   * @param eager whether to evict values that one more barrier would let a shade keep
   * @param overtime how much work beyond the busiest shade's the others may add to a superstep
   */
  record Style(boolean eager, double overtime) {
    static Style of(Problem problem) {
      return new Style(problem.machine().latency() > 0, problem.machine().latency());
    }
  }

  private final Problem problem;
  private final Graph graph;
  private final TaskSequence sequence;
  private final Style style;
  private final ValueUses uses;
  private final StrategyDraft draft;
  private final boolean[] done;
  private final int[] savedAt;
  private final int[] savedBy;

  // By slot.
  private final int[] touchedAt;
  private final int[] placedAt;
  private final int[] nextReader;

  // By shade.
  private final LongHeap[] evictable;
  private final long[] held;
  private final long[] peak;
  private final long[] idle;
  private final long[] work;
  private final int[] blockedAt;

  private final IntList touched = new IntList();
  private final IntList touchedBy = new IntList();
  private int superstep = 1;

  private SuperstepPacker(Problem problem, TaskSequence sequence, Style style) {
    this.problem = problem;
    this.sequence = sequence;
    this.style = style;
    graph = problem.graph();
    uses = new ValueUses(problem, sequence);
    draft = new StrategyDraft(problem);
    done = new boolean[sequence.nodes.length];
    savedAt = new int[graph.nodes()];
    Arrays.setAll(savedAt, node -> problem.isLoaded(node) ? 0 : UNSAVED);
    savedBy = new int[graph.nodes()];
    touchedAt = new int[uses.nodeOfSlot.length];
    Arrays.fill(touchedAt, ABSENT);
    placedAt = new int[touchedAt.length];
    nextReader = new int[touchedAt.length];
    int shades = problem.machine().shades();
    evictable = new LongHeap[shades];
    Arrays.setAll(evictable, _ -> new LongHeap());
    held = new long[shades];
    peak = new long[shades];
    idle = new long[shades];
    work = new long[shades];
    blockedAt = new int[shades];
  }

  static Strategy pack(Problem problem, TaskSequence sequence, Style style) {
    return new SuperstepPacker(problem, sequence, style).fill().finish();
  }

  private StrategyDraft fill() {
    int tasks = done.length;
    int first = 0;
    while (first < tasks) {
      int from = first;
      long most = 0;
      while (first < tasks && (done[first] || tryAdd(first))) {
        most = Math.max(most, work[sequence.shades[first++]]);
      }
      // The horizon keeps producers from running far ahead of their readers.
      long horizon = Math.min(tasks, first + 4L * (first - from + held.length));
      for (int task = first; task < horizon; task++) {
        int shade = sequence.shades[task];
        if (!done[task] && blockedAt[shade] != superstep) {
          boolean inTime = work[shade] + graph.work(sequence.nodes[task]) <= most + style.overtime;
          if (!inTime || !tryAdd(task)) {
            blockedAt[shade] = superstep;
          }
        }
      }
      closeSuperstep();
    }
    for (int node = 0; node < graph.nodes(); node++) {
      if (savedAt[node] != UNSAVED && !problem.isLoaded(node)) {
        draft.add(savedAt[node], savedBy[node], Move.SAVE, node);
      }
    }
    return draft;
  }

  private boolean tryAdd(int task) {
    int shade = sequence.shades[task];
    int output = uses.start[task + 1] - 1;
    long missing = 0;
    long idleInputs = 0;
    for (int use = uses.start[task]; use < output; use++) {
      int slot = uses.slot[use];
      if (touchedAt[slot] == ABSENT) {
        if (savedAt[uses.nodeOfSlot[slot]] >= superstep) {
          return false;
        }
        missing += size(slot);
      } else if (touchedAt[slot] < superstep) {
        idleInputs += size(slot);
      }
    }
    long memory = problem.machine().memory();
    long atTask = held[shade] + missing + size(uses.slot[output]);
    long highest = Math.max(peak[shade] + missing, atTask);
    if (highest - memory > idle[shade] - idleInputs
        || (!style.eager && highest > Math.max(memory, atTask))
        || touchedAt[uses.slot[output]] != ABSENT) {
      return false;
    }
    while (highest > memory) {
      highest -= evict(shade);
    }
    peak[shade] = highest;
    add(task, shade, output);
    return true;
  }

  private void add(int task, int shade, int output) {
    int node = sequence.nodes[task];
    boolean sink = graph.outDegree(node) == 0;
    boolean mustSave = sink ? problem.rules().sinks() == Rules.Sinks.SAVE : uses.shared[node];
    if (mustSave && savedAt[node] == UNSAVED) {
      savedAt[node] = superstep;
      savedBy[node] = shade;
    }
    for (int use = uses.start[task]; use <= output; use++) {
      int slot = uses.slot[use];
      int value = uses.nodeOfSlot[slot];
      if (touchedAt[slot] == ABSENT) {
        held[shade] += size(slot);
        placedAt[slot] = superstep;
        if (use < output) {
          draft.add(superstep - 1, shade, Move.LOAD, value);
        }
      } else if (touchedAt[slot] < superstep) {
        idle[shade] -= size(slot);
      }
      if (touchedAt[slot] != superstep) {
        touchedAt[slot] = superstep;
        touched.add(slot);
        touchedBy.add(shade);
      }
      nextReader[slot] = uses.nextReader[use];
      if (isSpent(slot) && !(savedAt[value] == superstep && savedBy[value] == shade)) {
        release(shade, slot);
      }
    }
    draft.add(superstep, shade, Move.COMPUTE, node);
    work[shade] += graph.work(node);
    done[task] = true;
  }

  /** A sink that has not been saved must stay, though nothing reads it. */
  private boolean isSpent(int slot) {
    int value = uses.nodeOfSlot[slot];
    return nextReader[slot] == ValueUses.NEVER
        && (graph.outDegree(value) > 0 || savedAt[value] != UNSAVED);
  }

  /** Returns the room gained, which is none if the top of the heap was stale. */
  private long evict(int shade) {
    long key = evictable[shade].pop();
    int slot = (int) key;
    if (touchedAt[slot] == ABSENT || key != key(slot)) {
      return 0;
    }
    int value = uses.nodeOfSlot[slot];
    if (savedAt[value] >= superstep) {
      savedAt[value] = placedAt[slot];
      savedBy[value] = shade;
    }
    idle[shade] -= size(slot);
    release(shade, slot);
    return size(slot);
  }

  private void closeSuperstep() {
    for (int i = 0; i < touched.size(); i++) {
      int slot = touched.get(i);
      int shade = touchedBy.get(i);
      if (touchedAt[slot] != ABSENT && isSpent(slot)) {
        release(shade, slot);
      } else if (touchedAt[slot] != ABSENT && size(slot) > 0) {
        evictable[shade].push(key(slot));
      }
      peak[shade] = held[shade];
      idle[shade] = held[shade];
      work[shade] = 0;
    }
    touched.clear();
    touchedBy.clear();
    superstep++;
  }

  private void release(int shade, int slot) {
    touchedAt[slot] = ABSENT;
    held[shade] -= size(slot);
  }

  private long key(int slot) {
    return ((long) nextReader[slot] << Integer.SIZE) | slot;
  }

  private long size(int slot) {
    return graph.size(uses.nodeOfSlot[slot]);
  }
}
