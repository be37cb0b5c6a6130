package dev.redblue.bench.validate;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.stat.correlation.SpearmansCorrelation;

/**
 * How close a figure comes to the measured times.
 *
 * @param median of the absolute errors, as a share of the measured time
 * @param ninetieth their 90th percentile
 * @param ranks Spearman's correlation among the configurations of each graph that has enough
 */
record Accuracy(double median, double ninetieth, Map<String, Double> ranks) {
  /** Fewer come out in the right order by chance too often. */
  static final int LEAST_RANKED = 4;

  static Accuracy of(List<Result> results, ToDoubleFunction<Result> figure) {
    Map<String, Double> ranks = new LinkedHashMap<>();
    results.stream()
        .collect(groupingBy(r -> r.configuration().graph(), LinkedHashMap::new, toList()))
        .forEach(
            (graph, own) -> {
              if (own.size() >= LEAST_RANKED) {
                ranks.put(graph, correlation(own, figure));
              }
            });
    return of(results.stream().mapToDouble(r -> r.error(figure.applyAsDouble(r))), ranks);
  }

  private static Accuracy of(DoubleStream errors, Map<String, Double> ranks) {
    double[] sizes = errors.map(Math::abs).toArray();
    return new Accuracy(Statistics.percentile(sizes, 50), Statistics.percentile(sizes, 90), ranks);
  }

  /** The machine's own spread: how well the other turns of a configuration predict each one. */
  static Accuracy ofMachine(List<Result> results) {
    return of(results.stream().flatMapToDouble(Result::deviations), Map.of());
  }

  /** A figure that is the same for all says nothing of their order. */
  private static double correlation(List<Result> results, ToDoubleFunction<Result> figure) {
    double correlation =
        new SpearmansCorrelation()
            .correlation(
                results.stream().mapToDouble(figure).toArray(),
                results.stream().mapToDouble(Result::measuredSeconds).toArray());
    return Double.isNaN(correlation) ? 0 : correlation;
  }

  double medianRank() {
    return Statistics.median(ranks.values().stream().mapToDouble(rank -> rank));
  }

  double leastRank() {
    return ranks.values().stream().mapToDouble(rank -> rank).min().orElse(Double.NaN);
  }

  Map<String, Object> fields() {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("medianError", median);
    fields.put("p90Error", ninetieth);
    if (!ranks.isEmpty()) {
      fields.put("medianRankCorrelation", medianRank());
      fields.put("rankCorrelations", ranks);
    }
    return fields;
  }
}
