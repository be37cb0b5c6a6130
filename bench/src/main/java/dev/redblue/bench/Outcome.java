package dev.redblue.bench;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * What one case measured.
 *
 * @param rounds for each contender that took part, in order, its seconds for a run in each round
 * @param allocation for each, the bytes that the JVM allocated in a run, if they were counted
 * @param flops the operations in a run, or 0
 * @param figures what else the row measured, by name
 */
record Outcome(
    Row.Case measured,
    Map<String, double[]> rounds,
    Map<String, Double> allocation,
    double flops,
    List<String> notes,
    Map<String, Double> figures) {
  double figure(String name) {
    return Objects.requireNonNull(figures.get(name), name);
  }

  /** A contender's median time. */
  double seconds(String contender) {
    return median(timesOf(contender));
  }

  /**
   * In each round, the time of the peer's fastest setting over ours, in rising order. Empty if
   * either side is missing.
   */
  double[] ratios(Row.Target target) {
    String peer = null;
    for (String setting : target.peers()) {
      if (rounds.containsKey(setting) && (peer == null || seconds(setting) < seconds(peer))) {
        peer = setting;
      }
    }
    if (peer == null || !rounds.containsKey(target.ours())) {
      return new double[0];
    }
    double[] ours = timesOf(target.ours());
    double[] theirs = timesOf(peer);
    return IntStream.range(0, ours.length).mapToDouble(i -> theirs[i] / ours[i]).sorted().toArray();
  }

  static double median(double[] values) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }

  private double[] timesOf(String contender) {
    return Objects.requireNonNull(rounds.get(contender), contender);
  }
}
