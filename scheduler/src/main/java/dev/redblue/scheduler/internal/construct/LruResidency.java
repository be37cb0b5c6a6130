package dev.redblue.scheduler.internal.construct;

import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.Problem;
import dev.redblue.scheduler.support.IntList;
import java.util.Arrays;

/**
 * What each shade holds while an order is still being chosen. Next uses are not known yet, so the
 * least recently used value makes room.
 *
 * <p>An entry is a red pebble. It is on its node's list and on its shade's ring, whose sentinel is
 * the entry with the shade's number.
 */
final class LruResidency {
  private final Graph graph;
  private final long memory;
  private final long[] used;
  private final int[] firstOfNode;
  private final IntList node = new IntList();
  private final IntList shade = new IntList();
  private final IntList nextOfNode = new IntList();
  private final IntList older = new IntList();
  private final IntList newer = new IntList();
  private final IntList spare = new IntList();

  LruResidency(Problem problem) {
    graph = problem.graph();
    memory = problem.machine().memory();
    used = new long[problem.machine().shades()];
    firstOfNode = new int[graph.nodes()];
    Arrays.fill(firstOfNode, -1);
    for (int i = 0; i < used.length; i++) {
      newEntry();
    }
  }

  /** The node's first red pebble, or -1. */
  int first(int value) {
    return firstOfNode[value];
  }

  /** The next red pebble on the same node, or -1. */
  int next(int entry) {
    return nextOfNode.get(entry);
  }

  int shade(int entry) {
    return shade.get(entry);
  }

  boolean holds(int holder, int value) {
    return find(holder, value) >= 0;
  }

  /** Marks a value as just used, placing it if need be. Returns whether it was placed. */
  boolean touch(int holder, int value) {
    int entry = find(holder, value);
    boolean placed = entry < 0;
    if (placed) {
      entry = spare.isEmpty() ? newEntry() : spare.pop();
      node.set(entry, value);
      shade.set(entry, holder);
      nextOfNode.set(entry, firstOfNode[value]);
      firstOfNode[value] = entry;
      used[holder] += graph.size(value);
    } else {
      unlink(entry);
    }
    older.set(entry, older.get(holder));
    newer.set(entry, holder);
    newer.set(older.get(holder), entry);
    older.set(holder, entry);
    return placed;
  }

  /** Evicts until the shade is within its memory. */
  void trim(int holder) {
    while (used[holder] > memory) {
      remove(newer.get(holder));
    }
  }

  /** Takes a value that nothing will read again from every shade. */
  void drop(int value) {
    while (firstOfNode[value] >= 0) {
      remove(firstOfNode[value]);
    }
  }

  private int find(int holder, int value) {
    int entry = firstOfNode[value];
    while (entry >= 0 && shade.get(entry) != holder) {
      entry = nextOfNode.get(entry);
    }
    return entry;
  }

  private void remove(int entry) {
    int value = node.get(entry);
    if (firstOfNode[value] == entry) {
      firstOfNode[value] = nextOfNode.get(entry);
    } else {
      int before = firstOfNode[value];
      while (nextOfNode.get(before) != entry) {
        before = nextOfNode.get(before);
      }
      nextOfNode.set(before, nextOfNode.get(entry));
    }
    unlink(entry);
    used[shade.get(entry)] -= graph.size(value);
    spare.add(entry);
  }

  private void unlink(int entry) {
    newer.set(older.get(entry), newer.get(entry));
    older.set(newer.get(entry), older.get(entry));
  }

  private int newEntry() {
    int entry = node.size();
    node.add(-1);
    shade.add(-1);
    nextOfNode.add(-1);
    older.add(entry);
    newer.add(entry);
    return entry;
  }
}
