package dev.redblue.kernels.internal.fft;

/**
 * One stage of a transform by decimation in time: it merges {@code radix} transforms of {@code
 * span} rows each.
 *
 * @param twiddles for each row of the span, the interleaved factors of all transforms but the first
 * @param roots the interleaved roots of unity of order {@code radix}
 */
record Stage(int radix, int span, double[] twiddles, double[] roots) {
  /** The stage that changes nothing. */
  static final Stage COPY = of(1, 1);

  static Stage of(int radix, int span) {
    Roots merged = new Roots((long) radix * span);
    double[] twiddles = new double[2 * span * (radix - 1)];
    for (int row = 0, at = 0; row < span; row++) {
      for (int part = 1; part < radix; part++, at += 2) {
        merged.write((long) row * part, twiddles, at, at + 1);
      }
    }
    double[] roots = new double[2 * radix];
    for (int power = 0; power < radix; power++) {
      merged.write((long) power * span, roots, 2 * power, 2 * power + 1);
    }
    return new Stage(radix, span, twiddles, roots);
  }

  /** The rows of a merged transform. */
  int length() {
    return radix * span;
  }
}
