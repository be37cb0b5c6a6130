package dev.redblue.kernels.internal.fft;

/** A stage's butterflies of one radix. Generated classes implement it. */
public interface Butterfly {
  /**
   * Takes each group of a {@link Stage} in a range.
   *
   * @param gap the doubles in its span
   */
  void apply(double[] memory, int from, int to, int row, int gap, double[] twiddles);
}
