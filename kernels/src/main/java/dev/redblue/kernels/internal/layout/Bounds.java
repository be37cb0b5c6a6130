package dev.redblue.kernels.internal.layout;

import dev.redblue.array.Window;

/** A rectangle of an array, from its top and left up to, not including, its bottom and right. */
public record Bounds(long top, long left, long bottom, long right) {
  /** A whole array. */
  public static Bounds of(int rows, int columns) {
    return new Bounds(0, 0, rows, columns);
  }

  /** The least rectangle around a window. */
  public static Bounds around(Window window) {
    return new Bounds(window.start(0), window.start(1), window.end(0), window.end(1));
  }

  /** The least index on an axis. */
  public long start(int axis) {
    return axis == 0 ? top : left;
  }

  /** One more than the greatest index on an axis. */
  public long end(int axis) {
    return axis == 0 ? bottom : right;
  }

  /** The indices on an axis. */
  public int extent(int axis) {
    return (int) Math.max(0, end(axis) - start(axis));
  }

  /** What both have in common. */
  public Bounds intersect(Bounds other) {
    return new Bounds(
        Math.max(top, other.top),
        Math.max(left, other.left),
        Math.min(bottom, other.bottom),
        Math.min(right, other.right));
  }

  /** Whether it has no element. */
  public boolean isEmpty() {
    return bottom <= top || right <= left;
  }

  /** Whether all of a window lies in it. */
  public boolean contains(Window window) {
    Bounds around = around(window);
    return intersect(around).equals(around);
  }

  /** The first lane of a window's row that lies in it, if any does. */
  public int firstLane(Window window, int row) {
    int axis = window.laneAxis();
    return Math.clamp(start(axis) - window.start(axis, row), 0, window.lanes());
  }

  /** How many lanes of a window's row lie in it. */
  public int lanes(Window window, int row) {
    int axis = window.laneAxis();
    long across = window.start(1 - axis, row);
    if (across < start(1 - axis) || across >= end(1 - axis)) {
      return 0;
    }
    int end = Math.clamp(end(axis) - window.start(axis, row), 0, window.lanes());
    return Math.max(0, end - firstLane(window, row));
  }

  /** How many elements of a window lie in it. */
  public long elements(Window window) {
    if (window.isRectangle()) {
      Bounds common = intersect(around(window));
      return (long) common.extent(0) * common.extent(1);
    }
    long count = 0;
    for (int row = 0; row < window.rows(); row++) {
      count += lanes(window, row);
    }
    return count;
  }
}
