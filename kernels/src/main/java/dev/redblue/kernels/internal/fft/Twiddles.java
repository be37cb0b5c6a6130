package dev.redblue.kernels.internal.fft;

import static dev.redblue.kernels.internal.layout.Copier.LANES;

/**
 * The twiddle factors between two passes, a row at a time. Element n in a lane of frequency f takes
 * root(n f). That is the first lane's factor times one from a table that all blocks share.
 */
final class Twiddles {
  private final Roots roots;
  private final int row;
  private final int sign;
  private final int stride;
  private final double[] byLane;

  /**
   * For so many elements, a stride apart from 0 on.
   *
   * @param laneStep how f grows from lane to lane: 1 on the first axis, 0 on the second
   */
  Twiddles(Roots roots, int width, int laneStep, boolean inverse, int elements, int stride) {
    this.roots = roots;
    this.stride = stride;
    row = 2 * width;
    sign = inverse ? -1 : 1;
    byLane = new double[elements * row];
    for (int element = 0; element < elements; element++) {
      for (int lane = 0; lane < width; lane++) {
        int re = element * row + Butterflies.realPart(lane, LANES);
        roots.write(exponent(element, (long) lane * laneStep), byLane, re, re + LANES);
      }
    }
  }

  private long exponent(int element, long frequency) {
    return Math.floorMod(frequency * sign * element * stride, roots.order());
  }

  /** Writes the row of one of its elements, for a block with a frequency in its first lane. */
  void write(int element, long frequency, double[] memory, int at) {
    roots.write(exponent(element, frequency), memory, at, at + 1);
    double re = memory[at];
    double im = memory[at + 1];
    System.arraycopy(byLane, element * row, memory, at, row);
    Butterflies.CHOSEN.scale(memory, at, at, row, re, im);
  }
}
