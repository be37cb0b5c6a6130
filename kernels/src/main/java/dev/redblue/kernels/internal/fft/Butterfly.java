package dev.redblue.kernels.internal.fft;

/** A stage's butterflies of one radix. Generated classes implement it. */
public interface Butterfly {
  /**
   * Takes a butterfly for each cell of a row, with its other rows a gap apart.
   *
   * @param twiddle where its factors start among the interleaved twiddles
   */
  void apply(double[] memory, int at, int row, int gap, double[] twiddles, int twiddle);
}
