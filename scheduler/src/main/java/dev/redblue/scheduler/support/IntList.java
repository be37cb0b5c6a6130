package dev.redblue.scheduler.support;

import java.util.Arrays;

/** A growing array of ints. */
public final class IntList {
  private static final int LARGEST_ARRAY = Integer.MAX_VALUE - 8;

  private int[] values;
  private int size;

  /** Starts empty. */
  public IntList() {
    this(0);
  }

  /** Starts empty, with room for about so many values. */
  public IntList(long room) {
    values = new int[Math.clamp(room, 8, LARGEST_ARRAY)];
  }

  /** Appends a value. */
  public void add(int value) {
    if (size == values.length) {
      values = Arrays.copyOf(values, (int) Math.min(LARGEST_ARRAY, size * 3L / 2));
    }
    values[size++] = value;
  }

  /** The value at an index below {@link #size}. */
  public int get(int index) {
    return values[index];
  }

  /** Replaces the value at an index below {@link #size}. */
  public void set(int index, int value) {
    values[index] = value;
  }

  /** Removes and returns the last value. */
  public int pop() {
    return values[--size];
  }

  /** The number of values. */
  public int size() {
    return size;
  }

  /** Whether there are no values. */
  public boolean isEmpty() {
    return size == 0;
  }

  /** Removes all values and keeps the room. */
  public void clear() {
    size = 0;
  }

  /** A copy of the values. */
  public int[] toArray() {
    return Arrays.copyOf(values, size);
  }
}
