package dev.redblue.runtime.internal.report;

import dev.redblue.runtime.Phase;
import dev.redblue.runtime.Prediction;
import dev.redblue.runtime.Timeline;
import dev.redblue.scheduler.Cost;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The time of a run in parts that add up to it: the phases, and dispatch, which is the rest.
 *
 * @param seconds the whole time
 * @param phases the seconds of each {@link Phase}
 */
record Breakdown(double seconds, List<Double> phases) {
  private static final int PER_MILLE = 1000;

  /** With the phases of the mean shade. */
  static Breakdown of(double seconds, Timeline timeline) {
    return new Breakdown(
        seconds,
        Arrays.stream(Phase.values()).map(p -> timeline.seconds(p) / timeline.shades()).toList());
  }

  /** With the parts of the paper's cost. */
  static Breakdown ofPaper(Prediction prediction) {
    Cost cost = prediction.cost();
    return new Breakdown(
        prediction.paperSeconds(),
        DoubleStream.of(cost.work(), cost.save(), cost.latency(), cost.load() + cost.exchange())
            .mapToObj(part -> part * prediction.secondsPerWork())
            .toList());
  }

  double dispatch() {
    return seconds - phases.stream().mapToDouble(Double::doubleValue).sum();
  }

  private List<Double> parts() {
    return Stream.concat(phases.stream(), Stream.of(dispatch())).toList();
  }

  /**
   * The error of each phase and of dispatch, in thousandths of the measured time. They are rounded
   * by the largest remainder method, so that they add up to the rounded error of the whole.
   */
  List<Long> errorsPerMille(Breakdown measured) {
    List<Double> ours = parts();
    List<Double> theirs = measured.parts();
    double[] exact = new double[ours.size()];
    Arrays.setAll(exact, i -> PER_MILLE * (ours.get(i) - theirs.get(i)) / measured.seconds);
    List<Long> rounded = new ArrayList<>();
    Arrays.stream(exact).forEach(error -> rounded.add((long) Math.floor(error)));
    long whole = Math.round(PER_MILLE * (seconds / measured.seconds - 1));
    IntStream.range(0, exact.length)
        .boxed()
        .sorted(Comparator.comparingDouble(i -> Math.floor(exact[i]) - exact[i]))
        .limit(whole - rounded.stream().mapToLong(Long::longValue).sum())
        .forEach(i -> rounded.set(i, rounded.get(i) + 1));
    return rounded;
  }
}
