package dev.redblue.scheduler.internal.exact;

import java.util.Arrays;

/** The configurations seen so far, each with its lowest cost, in a bounded hash table. */
final class TranspositionTable {
  /** Beside its words, a configuration has a cost, a parent, hash slots and a place in a queue. */
  private static final int OVERHEAD_BYTES = 72;

  private final int width;
  private final int capacity;
  private long[] words;
  private double[] costs = new double[64];
  private int[] parents = new int[64];

  /** One more than the number of a configuration, or 0. */
  private int[] slots = new int[128];

  private int count;

  TranspositionTable(int width, long bytes) {
    this.width = width;
    // While an array grows, the old and the new one both exist.
    capacity = (int) Math.max(64, bytes / (2L * Long.BYTES * width + OVERHEAD_BYTES));
    words = new long[costs.length * width];
  }

  boolean isFull() {
    return count == capacity;
  }

  /** Returns the configuration's number, or -1 if it was already reached at no higher cost. */
  int improve(long[] state, double cost, int parent) {
    if (count == costs.length) {
      grow();
    }
    int slot = slotOf(state, 0);
    int id = slots[slot] - 1;
    if (id < 0) {
      id = count++;
      slots[slot] = count;
      System.arraycopy(state, 0, words, id * width, width);
    } else if (costs[id] <= cost) {
      return -1;
    }
    costs[id] = cost;
    parents[id] = parent;
    return id;
  }

  long[] state(int id) {
    return Arrays.copyOfRange(words, id * width, (id + 1) * width);
  }

  double cost(int id) {
    return costs[id];
  }

  int parent(int id) {
    return parents[id];
  }

  private int slotOf(long[] source, int from) {
    long hash = 0;
    for (int i = from; i < from + width; i++) {
      hash = (hash + source[i]) * 0x9E3779B97F4A7C15L;
      hash ^= hash >>> 32;
    }
    int slot = (int) hash & (slots.length - 1);
    while (slots[slot] != 0) {
      int at = (slots[slot] - 1) * width;
      if (Arrays.equals(words, at, at + width, source, from, from + width)) {
        break;
      }
      slot = (slot + 1) & (slots.length - 1);
    }
    return slot;
  }

  private void grow() {
    int room = Math.min(capacity, 2 * count);
    words = Arrays.copyOf(words, room * width);
    costs = Arrays.copyOf(costs, room);
    parents = Arrays.copyOf(parents, room);
    slots = new int[2 * slots.length];
    for (int id = 0; id < count; id++) {
      slots[slotOf(words, id * width)] = id + 1;
    }
  }
}
