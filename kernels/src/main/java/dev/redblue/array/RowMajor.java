package dev.redblue.array;

import dev.redblue.kernels.support.VectorPath;

/**
 * A tile row after row. In a row of complex numbers, a vector of real parts alternates with the
 * vector of their imaginary parts, so that kernels need no shuffles.
 *
 * @param type the elements' type
 * @param rows the rows stored
 * @param pitch the elements from one row's start to the next one's; if they are complex, their real
 *     parts must fill whole cache lines
 */
public record RowMajor(ElementType type, int rows, int pitch) implements Layout {
  private static final int LINE_BYTES = 64;
  private static final int VECTOR_DOUBLES = Math.max(1, VectorPath.CHOSEN.bits() / Double.SIZE);

  /** Refuses a tile that is empty or too large for a node. */
  public RowMajor {
    if (rows < 1 || pitch < 1 || (long) rows * pitch * type.parts() > Integer.MAX_VALUE - 1) {
      throw new IllegalArgumentException("no tile has " + rows + " rows of " + pitch);
    } else if (type.isComplex() && pitch % line(type) != 0) {
      throw new IllegalArgumentException("a row of " + pitch + " " + type + " ends inside a line");
    }
  }

  /** The usual layout of a window: each row starts on a cache line. */
  public static RowMajor of(ElementType type, Window window) {
    return new RowMajor(type, window.rows(), Math.ceilDiv(window.lanes(), line(type)) * line(type));
  }

  private static int line(ElementType type) {
    return LINE_BYTES / type.real().bytes();
  }

  /** Whether each row starts on a cache line. */
  public boolean isAligned() {
    return pitch % line(type) == 0;
  }

  @Override
  public int length() {
    return Math.ceilDiv(rows * pitch * type.parts(), type.isSingle() ? 2 : 1);
  }

  @Override
  public int index(int row, int lane) {
    int element = row * pitch + lane;
    return type.isComplex() ? 2 * element - (lane & (imaginary() - 1)) : element;
  }

  @Override
  public int imaginary() {
    return type.isSingle() ? 2 * VECTOR_DOUBLES : VECTOR_DOUBLES;
  }
}
