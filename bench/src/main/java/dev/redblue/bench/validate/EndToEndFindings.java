package dev.redblue.bench.validate;

import dev.redblue.cli.Units;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** How well the times from arrays to arrays were predicted, over some random configurations. */
record EndToEndFindings(List<Result> results) {
  private Stream<EndToEnd> all() {
    return results.stream().map(Result::endToEnd).filter(Objects::nonNull);
  }

  boolean isEmpty() {
    return all().findAny().isEmpty();
  }

  private double percentile(ToDoubleFunction<EndToEnd> figure, int percent) {
    return Statistics.percentile(
        all().mapToDouble(figure).map(Math::abs).filter(Double::isFinite).toArray(), percent);
  }

  Map<String, Double> fields() {
    Map<String, Double> fields = new LinkedHashMap<>();
    fields.put("medianError", percentile(EndToEnd::error, 50));
    fields.put("p90Error", percentile(EndToEnd::error, 90));
    fields.put(
        "rangeCoverage", all().mapToDouble(each -> each.isInRange() ? 1 : 0).average().orElse(0));
    fields.put(
        "medianRangeMargin", percentile(each -> each.range().high() / each.predicted() - 1, 50));
    fields.put("medianRegret", percentile(EndToEnd::regret, 50));
    fields.put("medianSpread", percentile(EndToEnd::repeatError, 50));
    fields.put("p90Spread", percentile(EndToEnd::repeatError, 90));
    return fields;
  }

  ResultTable times() {
    ResultTable table =
        ResultTable.headed(
            "From arrays to arrays",
            "The regret is how much longer the chosen plan took than the best of its candidates.",
            "configuration",
            "measured",
            "predicted",
            "error",
            "in range",
            "regret");
    for (Result result : results) {
      EndToEnd own = result.endToEnd();
      if (own != null) {
        table.add(
            result.configuration().name(),
            Units.seconds(own.measured()),
            Units.seconds(own.predicted()),
            "%+.1f%%".formatted(100 * own.error()),
            own.isInRange() ? "yes" : "no",
            percent(own.regret()));
      }
    }
    return table;
  }

  ResultTable summary() {
    ResultTable table =
        ResultTable.headed(
            "Accuracy from arrays to arrays",
            "The machine's spread is the error with which a measurement predicts its own"
                + " repetition.",
            "",
            "found",
            "target");
    List<String> labels =
        List.of(
            "median error",
            "90th percentile",
            "ranges that hold",
            "median margin of a range",
            "median regret",
            "machine's spread, median",
            "machine's spread, 90th percentile");
    List<String> targets = List.of("5%", "15%", "85 to 95%", "", "5%", "", "");
    List<Double> figures = isEmpty() ? List.of() : List.copyOf(fields().values());
    for (int i = 0; i < figures.size(); i++) {
      table.add(labels.get(i), percent(figures.get(i)), targets.get(i));
    }
    return table;
  }

  private static String percent(double share) {
    return Double.isNaN(share) ? "" : "%.1f%%".formatted(100 * share);
  }
}
