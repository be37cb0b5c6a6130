package dev.redblue.runtime.internal.report;

import dev.redblue.runtime.Measurement;
import dev.redblue.runtime.Phase;
import dev.redblue.runtime.Timeline;
import dev.redblue.scheduler.support.IntList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The supersteps of a run in a bounded number of consecutive spans. */
final class Spans {
  private static final Phase[] PHASES = Phase.values();

  private final int[] starts;

  private Spans(int[] starts) {
    this.starts = starts;
  }

  /**
   * Gives each superstep its own span where there are few enough. Otherwise spans weigh alike, by
   * their supersteps and by their time in each timeline, so that a long superstep stays visible. A
   * run without tracing is one span.
   */
  static Spans of(ReportData data, int most) {
    int supersteps = data.strategy().supersteps();
    if (!data.isTraced()) {
      return new Spans(new int[] {0, supersteps});
    } else if (supersteps <= most) {
      return new Spans(IntStream.rangeClosed(0, supersteps).toArray());
    }
    Measurement run = data.run();
    Timeline predicted = data.prediction().timeline();
    List<Timeline> timelines =
        run == null ? List.of(predicted) : List.of(predicted, run.timeline());
    return new Spans(cut(weights(supersteps, timelines), most));
  }

  private static double[] weights(int supersteps, List<Timeline> timelines) {
    double[] weights = new double[supersteps];
    Arrays.fill(weights, 1.0 / supersteps);
    for (Timeline timeline : timelines) {
      double total = Arrays.stream(PHASES).mapToDouble(phase -> timeline.seconds(0, phase)).sum();
      for (int superstep = 0; superstep < supersteps && total > 0; superstep++) {
        for (Phase phase : PHASES) {
          weights[superstep] += timeline.seconds(0, superstep, phase) / total;
        }
      }
    }
    return weights;
  }

  /** Any two neighbours together outweigh the limit, which bounds the number of spans. */
  private static int[] cut(double[] weights, int most) {
    double limit = 2 * Arrays.stream(weights).sum() / Math.max(1, most - 1);
    IntList starts = new IntList();
    double weight = Double.POSITIVE_INFINITY;
    for (int superstep = 0; superstep < weights.length; superstep++) {
      weight += weights[superstep];
      if (weight > limit) {
        starts.add(superstep);
        weight = weights[superstep];
      }
    }
    starts.add(weights.length);
    return starts.toArray();
  }

  int count() {
    return starts.length - 1;
  }

  /** A span's first superstep; for {@link #count}, the number of supersteps. */
  int start(int span) {
    return starts[span];
  }

  /** A shade's time in a phase, over a span. */
  double seconds(Timeline timeline, int shade, int span, Phase phase) {
    if (timeline.supersteps() == 0) {
      return timeline.seconds(shade, phase);
    }
    double sum = 0;
    for (int superstep = starts[span]; superstep < starts[span + 1]; superstep++) {
      sum += timeline.seconds(shade, superstep, phase);
    }
    return sum;
  }
}
