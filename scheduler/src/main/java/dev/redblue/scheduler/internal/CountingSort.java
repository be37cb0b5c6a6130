package dev.redblue.scheduler.internal;

import java.util.function.IntUnaryOperator;

/** Stable counting sort. */
public final class CountingSort {
  private CountingSort() {}

  /** The numbers from 0 up to, not including, a count. */
  public static int[] identity(int count) {
    int[] items = new int[count];
    for (int i = 0; i < count; i++) {
      items[i] = i;
    }
    return items;
  }

  /** Orders items by a key below {@code keys}; items of one key keep their order. */
  public static int[] sort(int[] items, int keys, IntUnaryOperator key) {
    int[] next = new int[keys + 1];
    for (int item : items) {
      next[key.applyAsInt(item) + 1]++;
    }
    for (int i = 0; i < keys; i++) {
      next[i + 1] += next[i];
    }
    int[] sorted = new int[items.length];
    for (int item : items) {
      sorted[next[key.applyAsInt(item)]++] = item;
    }
    return sorted;
  }
}
