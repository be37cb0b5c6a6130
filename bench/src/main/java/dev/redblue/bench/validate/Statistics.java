package dev.redblue.bench.validate;

import java.util.stream.DoubleStream;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;

/** Order statistics, interpolated as NumPy's are. Those of no values are NaN. */
final class Statistics {
  private Statistics() {}

  static double median(DoubleStream values) {
    return percentile(values.toArray(), 50);
  }

  static double percentile(double[] values, double percent) {
    return new Percentile()
        .withEstimationType(Percentile.EstimationType.R_7)
        .evaluate(values, percent);
  }
}
