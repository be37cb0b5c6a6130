package dev.redblue.kernels.internal.fft;

import dev.redblue.kernels.internal.VectorPath;

/**
 * The inner loops of the transform. They work on rows of complex numbers and treat each place in a
 * row alike, so a vector's lanes carry as many independent transforms and need no shuffles.
 *
 * <p>A row is a run of cells, and a cell is {@link #lanes} real parts followed by as many imaginary
 * parts. Offsets and lengths count doubles, and cover whole cells.
 */
interface Butterflies {
  /** The loops of this process. */
  Butterflies CHOSEN =
      VectorPath.CHOSEN.isVector() ? VectorButterflies.create() : new ScalarButterflies();

  /** The most doubles in a cell, at any vector width. */
  int WIDEST_CELL = 16;

  /** The complex numbers in a cell. */
  int lanes();

  /** Where the real part of a row's complex number lies. */
  static int realPart(int index, int lanes) {
    return 2 * index - (index & (lanes - 1));
  }

  /**
   * Merges 2 consecutive transforms of {@code stage.span()} rows into one, for each such group in a
   * range.
   */
  void radix2(double[] memory, int from, int to, int row, Stage stage);

  /** As {@link #radix2}, for 4 transforms. */
  void radix4(double[] memory, int from, int to, int row, Stage stage);

  /** As {@link #radix2}, for an odd number of transforms, with as many cells of scratch. */
  void radixOdd(double[] memory, int from, int to, int row, Stage stage, int scratch);

  /** Writes the product of three rows. */
  void multiply(double[] memory, int first, int second, int third, int target, int row);

  /** Writes a row times a complex number. */
  void scale(double[] memory, int source, int target, int row, double re, double im);

  /** Turns interleaved numbers into cells, with a factor on the imaginary parts. */
  void split(double[] memory, int from, int to, double imFactor);

  /** Turns cells into interleaved numbers, with a factor on each part. */
  void join(double[] memory, int from, int to, double reFactor, double imFactor);

  /** Transposes a square of complex numbers in place. */
  void transpose(double[] memory, int at, int side);
}
