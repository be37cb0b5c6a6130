package dev.redblue.kernels.internal.fft;

import org.jspecify.annotations.Nullable;

/** The forward transform down the rows of a block, in place, for all of a row's numbers at once. */
interface LineTransform {
  /** The transform of a length, with the loops of this process. */
  static LineTransform of(int length) {
    return Primes.isSmooth(length)
        ? new MixedRadix(length, Butterflies.CHOSEN)
        : new ChirpLine(length);
  }

  /** The doubles of scratch that the transform of a length needs. */
  static long scratch(int length) {
    return Primes.isSmooth(length) ? MixedRadix.scratch(length) : ChirpLine.scratch(length);
  }

  /** The number of rows. */
  int length();

  /** The row in which an element must stand beforehand. Results come out in natural order. */
  int position(int index);

  /** The floating-point operations for one line, roughly. */
  double flops();

  /** Names the method in a kernel's family. */
  String method();

  /**
   * Transforms rows of {@code row} doubles each.
   *
   * @param used the doubles of a row that count, in whole cells of the widest kind
   * @param source where the rows come from, if they are not there yet
   * @param target where they go, if they are not to stay
   */
  void apply(
      double[] memory,
      int at,
      int row,
      int used,
      int scratch,
      @Nullable Rows source,
      @Nullable Rows target);
}
