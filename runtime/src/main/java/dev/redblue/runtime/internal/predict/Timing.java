package dev.redblue.runtime.internal.predict;

import java.util.Arrays;

/**
 * How long one operation takes.
 *
 * @param seconds the median of the samples
 * @param spread half their interquartile range, as a share of the median
 * @param disturbed whether too few samples had their CPUs to themselves
 */
public record Timing(double seconds, double spread, boolean disturbed) {
  /** Samples that lie further apart say more of the machine's load than of the operation. */
  private static final double WILD_SPREAD = 0.3;

  /** One with a wild spread is always disturbed. */
  public Timing {
    disturbed |= spread > WILD_SPREAD;
  }

  boolean isWild() {
    return spread > WILD_SPREAD;
  }

  /** The same, so many times as long. */
  Timing times(double factor) {
    return new Timing(seconds * factor, spread, disturbed);
  }

  /** Sums up samples, of which there must be one at least. */
  public static Timing of(double[] samples, boolean disturbed) {
    double[] sorted = samples.clone();
    Arrays.sort(sorted);
    int last = sorted.length - 1;
    double median = (sorted[last / 2] + sorted[sorted.length / 2]) / 2;
    double range = sorted[last - last / 4] - sorted[last / 4];
    return new Timing(median, median > 0 ? range / 2 / median : 0, disturbed);
  }
}
