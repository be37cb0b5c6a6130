package dev.redblue.kernels.internal.fft;

import dev.redblue.kernels.internal.layout.Copier;
import dev.redblue.kernels.support.VectorPath;

/**
 * The inner loops of the transform. They work on rows of complex numbers and treat each place in a
 * row alike, so a vector's lanes carry as many independent transforms and need no shuffles.
 *
 * <p>A row is a run of cells, and a cell is a vector of real parts followed by as many imaginary
 * parts. Offsets and lengths count doubles, and cover whole cells.
 */
interface Butterflies {
  /** The loops of this process. */
  Butterflies CHOSEN =
      VectorPath.CHOSEN.isVector() ? VectorButterflies.create() : new ScalarButterflies();

  /** The most doubles in a cell, at any vector width. */
  int WIDEST_CELL = 16;

  /** Whether numbers can change lanes in registers, which two lanes cannot on x86. */
  boolean SHUFFLES = Copier.LANES > 2;

  /** Whether its loops can read and write interleaved numbers, and so the user's arrays. */
  boolean BORROWS = SHUFFLES || Copier.LANES == 1;

  /** Whether rows of so many lanes can be written to the user's array. */
  static boolean borrowsOutput(int lanes) {
    return BORROWS && used(lanes) == 2 * lanes;
  }

  /** The doubles of a row that so many lanes take, in whole cells of the widest kind. */
  static int used(int lanes) {
    return Math.ceilDiv(2 * lanes, WIDEST_CELL) * WIDEST_CELL;
  }

  /** Where the real part of a row's complex number lies. */
  static int realPart(int index, int lanes) {
    return 2 * index - (index & (lanes - 1));
  }

  /** The largest power of two that is a radix. */
  int largestPowerOfTwo();

  /**
   * Merges {@code stage.radix()} consecutive transforms of {@code stage.span()} rows into one, for
   * each such group in a range. An odd radix takes as many cells of scratch.
   *
   * @param used the doubles of a row that count
   */
  void merge(double[] memory, int from, int to, int row, int used, Stage stage, int scratch);

  /** Whether a radix can {@link #gather} and {@link #scatter}. That of {@link Stage#COPY} can. */
  boolean reachesOutside(int radix);

  /** A first stage that reads its rows from elsewhere. The range starts at a row of the block. */
  void gather(
      double[] memory, int from, int to, int row, int used, Stage stage, Rows source, int firstRow);

  /** A last stage, on a whole block, that writes its rows elsewhere. */
  void scatter(double[] memory, int from, int to, int row, int used, Stage stage, Rows target);

  /** Writes the product of three rows, the third in a table. It may take the place of the first. */
  void multiply(
      double[] memory, int first, int second, double[] table, int third, int target, int row);

  /** Writes a row times a complex number, which may take its place. */
  void scale(double[] memory, int source, int target, int row, double re, double im);

  /** Writes a row with a factor on each part. */
  void copy(double[] memory, int source, int target, int row, double reFactor, double imFactor);

  /** Writes a row's conjugates in reverse order, to another row. */
  void mirror(double[] memory, int source, int target, int row);

  /** Makes two real rows of a width from a complex one. */
  void unzip(double[] memory, int source, int re, int im, int width);

  /**
   * The step between a real line's spectrum and that of its zipped halves, either way. With s and d
   * the factor times the sum and the difference of a and the conjugate of b, it writes s + w d and
   * the conjugate of s - w d.
   */
  void tangle(
      double[] memory,
      int a,
      int b,
      int toA,
      int toB,
      int row,
      double factor,
      double wRe,
      double wIm);
}
