package dev.redblue.kernels.internal.dense;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;

/**
 * The register kernel: the only code of this package that differs between vector widths. Unless a
 * method says otherwise, offsets point into {@link Panels}, so rows lie {@link Panels#WIDTH} apart.
 */
interface Block {
  /** The rows that tile kernels take at a time. */
  int ROWS = 6;

  /** The rows of a block, a divisor of {@link #ROWS}. */
  int rows();

  /** The columns of a block, a divisor of the panel's width. */
  int columns();

  /** The greatest depth that suits it: past that, its operands fall out of the cache it needs. */
  int depth();

  /**
   * Adds {@code a[p][i] * b[p][j]} to {@code c[i][j]} for each p below the depth.
   *
   * <p>Java has no prefetch instruction, so each step also reads one more element from {@code
   * ahead}, which brings the next block into the cache while this one computes.
   *
   * @param pitch how far the rows of a lie apart
   * @return a meaningless number that keeps the JIT from dropping those reads
   */
  long multiply(double[] memory, int a, int pitch, int b, int c, int depth, int ahead);

  /**
   * Replaces x, six whole rows of a panel, by the y for which {@code transpose(triangle) * y = -x}.
   * The triangle is upper, six by six.
   */
  void substitute(double[] memory, int triangle, int x);

  /** Copies one whole row of a panel from a matrix, starting at an element. */
  default void readRow(MemorySegment matrix, long from, double[] memory, int to) {
    MemorySegment.copy(
        matrix, ValueLayout.JAVA_DOUBLE_UNALIGNED, from * Double.BYTES, memory, to, Panels.WIDTH);
  }

  /** The reverse of {@link #readRow}. */
  default void writeRow(double[] memory, int from, MemorySegment matrix, long to) {
    MemorySegment.copy(
        memory, from, matrix, ValueLayout.JAVA_DOUBLE_UNALIGNED, to * Double.BYTES, Panels.WIDTH);
  }
}
