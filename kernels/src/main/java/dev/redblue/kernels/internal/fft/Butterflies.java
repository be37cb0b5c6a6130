package dev.redblue.kernels.internal.fft;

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

  /** Where the real part of a row's complex number lies. */
  static int realPart(int index, int lanes) {
    return 2 * index - (index & (lanes - 1));
  }

  /** The largest power of two that is a radix. */
  int largestPowerOfTwo();

  /**
   * Merges a power of two of consecutive transforms of {@code stage.span()} rows into one, for each
   * such group in a range.
   */
  void radixEven(double[] memory, int from, int to, int row, Stage stage);

  /** As {@link #radixEven}, for an odd number of transforms, with as many cells of scratch. */
  void radixOdd(double[] memory, int from, int to, int row, Stage stage, int scratch);

  /** Writes the product of three rows, the third in a table. It may take the place of the first. */
  void multiply(
      double[] memory, int first, int second, double[] table, int third, int target, int row);

  /** Writes a row times a complex number, which may take its place. */
  void scale(double[] memory, int source, int target, int row, double re, double im);

  /** Writes a row with a factor on each part. */
  void copy(double[] memory, int source, int target, int row, double reFactor, double imFactor);

  /** Writes a row's conjugates in reverse order, to another row. */
  void mirror(double[] memory, int source, int target, int row);

  /** Makes one complex row of two real ones of a width. */
  void zip(double[] memory, int re, int im, int target, int width);

  /** The reverse of {@link #zip}. */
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
