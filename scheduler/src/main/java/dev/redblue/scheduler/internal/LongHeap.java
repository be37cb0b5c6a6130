package dev.redblue.scheduler.internal;

import java.util.Arrays;

/** A binary heap of longs with the largest on top. */
public final class LongHeap {
  private long[] keys = new long[8];
  private int size;

  /** Adds a key. */
  public void push(long key) {
    if (size == keys.length) {
      keys = Arrays.copyOf(keys, size + size / 2);
    }
    int at = size++;
    while (at > 0 && keys[(at - 1) / 2] < key) {
      keys[at] = keys[(at - 1) / 2];
      at = (at - 1) / 2;
    }
    keys[at] = key;
  }

  /** The largest key of a heap that is not empty. */
  public long peek() {
    return keys[0];
  }

  /** Removes and returns the largest key of a heap that is not empty. */
  public long pop() {
    long top = keys[0];
    long key = keys[--size];
    int at = 0;
    for (int child = 1; child < size; child = 2 * at + 1) {
      if (child + 1 < size && keys[child + 1] > keys[child]) {
        child++;
      }
      if (keys[child] <= key) {
        break;
      }
      keys[at] = keys[child];
      at = child;
    }
    keys[at] = key;
    return top;
  }

  /** Whether there are no keys. */
  public boolean isEmpty() {
    return size == 0;
  }
}
