package dev.redblue.kernels.internal.fft;

import static dev.redblue.kernels.internal.layout.Copier.LANES;

/**
 * The twiddle factors between two passes, a row at a time. Element n in a lane of frequency f takes
 * root(n f). That is a table's entry times a factor for what the table lacks of the frequency.
 *
 * @param laneStep how f grows from lane to lane: 1 on the first axis, 0 on the second
 * @param stride how far its elements lie apart, from 0 on; negative for an inverse
 * @param lacking what the table lacks of the first lane's frequency
 */
record Twiddles(Roots roots, int width, int laneStep, int stride, double[] table, long lacking) {
  /** In a transform of up to so many elements, each block is worth a table of its own. */
  private static final int SMALL = 1 << 15;

  /** For so many elements of the block whose first lane has the frequency 0. */
  static Twiddles of(Roots roots, int width, int laneStep, int stride, int elements) {
    return new Twiddles(roots, width, laneStep, stride, new double[2 * width * elements], 0)
        .tabulated(0);
  }

  /** The same for another block of a transform of so many elements. */
  Twiddles at(long frequency, long size) {
    return frequency > 0 && size <= SMALL
        ? tabulated(frequency)
        : new Twiddles(roots, width, laneStep, stride, table, frequency);
  }

  private Twiddles tabulated(long frequency) {
    double[] own = new double[table.length];
    for (int element = 0; 2 * width * element < own.length; element++) {
      for (int lane = 0; lane < width; lane++) {
        int re = 2 * width * element + Butterflies.realPart(lane, LANES);
        roots.write(exponent(element, frequency + (long) lane * laneStep), own, re, re + LANES);
      }
    }
    return new Twiddles(roots, width, laneStep, stride, own, 0);
  }

  private long exponent(int element, long frequency) {
    return Math.floorMod(frequency * element * stride, roots.order());
  }

  /** Writes the rows of some of its elements. */
  void write(int first, int count, double[] memory, int at) {
    int row = 2 * width;
    if (lacking == 0) {
      System.arraycopy(table, first * row, memory, at, count * row);
      return;
    }
    for (int element = first, to = at; element < first + count; element++, to += row) {
      roots.write(exponent(element, lacking), memory, to, to + 1);
      double re = memory[to];
      double im = memory[to + 1];
      System.arraycopy(table, element * row, memory, to, row);
      Butterflies.CHOSEN.scale(memory, to, to, row, re, im);
    }
  }
}
