package dev.redblue.array;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The elements of an array that make up a tile. A tile has rows of <em>lanes</em>: neighbours along
 * one axis of the array. Axis 0 runs down the array and axis 1 across, and a vector is one row.
 *
 * <p>Most windows are {@linkplain #of rectangles}. A window may reach past the end of its array;
 * what the tile holds there has no meaning. It is immutable.
 */
public final class Window {
  private final int top;
  private final int left;
  private final int rows;
  private final int lanes;
  private final int laneAxis;
  private final int rowAxis;
  private final int step;

  /** How far each row lies from the first along its axis, where that follows no step. */
  private final int @Nullable [] listed;

  private Window(
      int top,
      int left,
      int rows,
      int lanes,
      int laneAxis,
      int rowAxis,
      int step,
      int @Nullable [] listed) {
    if (top < 0 || left < 0 || rows < 1 || lanes < 1 || step < 1) {
      throw new IllegalArgumentException(
          "no window has %d x %d elements from (%d, %d) in steps of %d"
              .formatted(rows, lanes, top, left, step));
    }
    this.top = top;
    this.left = left;
    this.rows = rows;
    this.lanes = lanes;
    // An axis along which nothing moves is set one way, so that equal tiles have equal windows.
    this.laneAxis = lanes > 1 ? laneAxis : rows > 1 ? 1 - rowAxis : 1;
    this.rowAxis = rows > 1 ? rowAxis : 1 - this.laneAxis;
    this.step = rows > 1 ? step : 1;
    this.listed = rows > 1 ? listed : null;
  }

  /** A rectangle, whose rows are those of the array. */
  public static Window of(int top, int left, int rows, int columns) {
    return new Window(top, left, rows, columns, 1, 0, 1, null);
  }

  /**
   * Rows that start a step apart along an axis. With both on one axis, it cuts a strip from a long
   * line that is folded into rows of {@code step} elements.
   */
  public static Window strided(
      int top, int left, int rows, int rowAxis, int step, int lanes, int laneAxis) {
    Objects.checkIndex(rowAxis, 2);
    Objects.checkIndex(laneAxis, 2);
    if (rowAxis == laneAxis && rows > 1 && step < lanes) {
      throw new IllegalArgumentException("rows of " + lanes + " overlap in steps of " + step);
    }
    return new Window(top, left, rows, lanes, laneAxis, rowAxis, step, null);
  }

  /** Some columns of any distinct rows of the array, in the given order. */
  public static Window ofRows(int[] rows, int left, int columns) {
    int top = Arrays.stream(rows).min().orElseThrow();
    int[] offsets = Arrays.stream(rows).map(row -> row - top).toArray();
    boolean consecutive = true;
    for (int row = 0; row < rows.length; row++) {
      consecutive &= offsets[row] == row;
    }
    return new Window(top, left, rows.length, columns, 1, 0, 1, consecutive ? null : offsets);
  }

  /** The rows of the tile. */
  public int rows() {
    return rows;
  }

  /** The elements in a row of the tile. */
  public int lanes() {
    return lanes;
  }

  /** The axis along which a row's lanes lie. */
  public int laneAxis() {
    return laneAxis;
  }

  /** The axis along which the rows follow each other. */
  public int rowAxis() {
    return rowAxis;
  }

  /** Whether it is a rectangle of the array, or the mirror image of one. */
  public boolean isRectangle() {
    return rowAxis != laneAxis && step == 1 && listed == null;
  }

  /** Whether its rows follow a list, and no step. */
  public boolean isListed() {
    return listed != null;
  }

  /** The least index on an axis. */
  public int start(int axis) {
    return axis == 0 ? top : left;
  }

  /** One more than the greatest index on an axis. */
  public long end(int axis) {
    long reach = listed == null ? (rows - 1L) * step : Arrays.stream(listed).max().orElse(0);
    return start(axis) + (axis == rowAxis ? reach : 0) + (axis == laneAxis ? lanes : 1L);
  }

  /** The index, on an axis, of a row's first lane. */
  public long start(int axis, int row) {
    if (axis != rowAxis) {
      return start(axis);
    }
    return start(axis) + (listed == null ? (long) row * step : listed[row]);
  }

  /** The same tile in the transposed array. */
  public Window transposed() {
    return new Window(left, top, rows, lanes, 1 - laneAxis, 1 - rowAxis, step, listed);
  }

  /** The same rectangle of the array, in a tile whose rows are this one's lanes. */
  public Window flipped() {
    if (!isRectangle()) {
      throw new IllegalStateException(this + " is no rectangle");
    }
    return new Window(
        top,
        left,
        /* rows= */ lanes,
        /* lanes= */ rows,
        /* laneAxis= */ rowAxis,
        /* rowAxis= */ laneAxis,
        1,
        null);
  }

  /** A block of the tile. */
  public Window part(int firstRow, int rowCount, int firstLane, int laneCount) {
    int[] offsets =
        listed == null ? null : Arrays.copyOfRange(listed, firstRow, firstRow + rowCount);
    int least = offsets == null ? firstRow * step : Arrays.stream(offsets).min().orElse(0);
    int[] origin = {top, left};
    origin[rowAxis] += least;
    origin[laneAxis] += firstLane;
    int[] moved = offsets == null ? null : Arrays.stream(offsets).map(at -> at - least).toArray();
    return new Window(origin[0], origin[1], rowCount, laneCount, laneAxis, rowAxis, step, moved);
  }

  /** What it reads of an array that is broadcast from a single index on an axis. */
  public Window collapsed(int axis) {
    return new Window(
        axis == 0 ? 0 : top,
        axis == 1 ? 0 : left,
        axis == rowAxis ? 1 : rows,
        axis == laneAxis ? 1 : lanes,
        laneAxis,
        rowAxis,
        step,
        listed);
  }

  @Override
  @SuppressWarnings("exports") // Callers need not have JSpecify.
  public boolean equals(@Nullable Object other) {
    return other instanceof Window that
        && top == that.top
        && left == that.left
        && rows == that.rows
        && lanes == that.lanes
        && laneAxis == that.laneAxis
        && rowAxis == that.rowAxis
        && step == that.step
        && Arrays.equals(listed, that.listed);
  }

  @Override
  public int hashCode() {
    return (top * 0x9E3779B1 + left) * 0x85EBCA6B + (rows * 31 + lanes) * 2 + laneAxis;
  }

  /** The ranges that it spans, as in {@code [0:48,96:192]}. */
  @Override
  public String toString() {
    return "[" + top + ":" + end(0) + "," + left + ":" + end(1) + "]";
  }
}
