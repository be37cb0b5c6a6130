package dev.redblue.runtime.internal.predict;

import java.util.Arrays;

/**
 * One core's order of use: for each granule of memory, how many bytes of others were touched since
 * it last was. A cache that evicts the least recently used still holds it if it is larger than
 * that.
 *
 * <p>Each touch takes the next slot, and a Fenwick tree sums the bytes in the slots after a given
 * one. When the slots run out, those in use move to the front.
 */
final class ReuseDistances {
  static final long NEVER = Long.MAX_VALUE;

  private static final int NO_SLOT = 0;

  private final int[] slotOf;
  private final int[] granuleAt;
  private final long[] bytesAt;
  private final long[] tree;
  private int lastSlot;
  private long total;

  ReuseDistances(int granules) {
    slotOf = new int[granules];
    granuleAt = new int[2 * granules + 64];
    bytesAt = new long[granuleAt.length];
    tree = new long[granuleAt.length];
  }

  /** The granule's distance, with its own bytes. */
  long distance(int granule) {
    if (slotOf[granule] == NO_SLOT) {
      return NEVER;
    }
    long earlier = 0;
    for (int at = slotOf[granule] - 1; at > 0; at -= at & -at) {
      earlier += tree[at];
    }
    return total - earlier;
  }

  void touch(int granule, long bytes) {
    if (slotOf[granule] != NO_SLOT) {
      add(slotOf[granule], -bytesAt[slotOf[granule]]);
      slotOf[granule] = NO_SLOT;
    }
    if (lastSlot == tree.length - 1) {
      compact();
    }
    append(granule, bytes);
  }

  private void append(int granule, long bytes) {
    lastSlot++;
    slotOf[granule] = lastSlot;
    granuleAt[lastSlot] = granule;
    add(lastSlot, bytes);
  }

  private void add(int slot, long bytes) {
    bytesAt[slot] += bytes;
    total += bytes;
    for (int at = slot; at < tree.length; at += at & -at) {
      tree[at] += bytes;
    }
  }

  private void compact() {
    int used = lastSlot;
    Arrays.fill(tree, 0);
    lastSlot = 0;
    total = 0;
    for (int slot = 1; slot <= used; slot++) {
      long bytes = bytesAt[slot];
      bytesAt[slot] = 0;
      if (slotOf[granuleAt[slot]] == slot) {
        append(granuleAt[slot], bytes);
      }
    }
  }
}
