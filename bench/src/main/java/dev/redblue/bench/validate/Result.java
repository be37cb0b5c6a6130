package dev.redblue.bench.validate;

import dev.redblue.runtime.Phase;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A configuration's forecast beside what was measured. Only a random one has a time from end to
 * end.
 */
record Result(
    Configuration configuration, Forecast forecast, List<Turn> turns, @Nullable EndToEnd endToEnd) {
  /**
   * A stretch of runs.
   *
   * @param seconds the median run
   * @param workers what the workers saw of the median run
   */
  record Turn(double seconds, Observation workers) {}

  double measuredSeconds() {
    return Statistics.median(turns.stream().mapToDouble(Turn::seconds));
  }

  double predictedSeconds() {
    return forecast.seconds();
  }

  double paperSeconds() {
    return forecast.paperSeconds();
  }

  /** How far a figure lies above the measured time, as a share of that. */
  double error(double seconds) {
    return seconds / measuredSeconds() - 1;
  }

  /** The error with which the median of the other turns predicts each turn. */
  DoubleStream deviations() {
    return IntStream.range(0, turns.size())
        .mapToDouble(turn -> Math.abs(medianWithout(turn) / turns.get(turn).seconds() - 1));
  }

  double spread() {
    return Statistics.median(deviations());
  }

  private double medianWithout(int left) {
    return Statistics.median(
        IntStream.range(0, turns.size())
            .filter(turn -> turn != left)
            .mapToDouble(turn -> turns.get(turn).seconds()));
  }

  long moved() {
    return turns.getFirst().workers().moved();
  }

  /** A row of the CSV file, and an object in JSON. */
  Map<String, Object> fields() {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("name", configuration.name());
    fields.put("graph", configuration.graph());
    fields.put("scheduler", configuration.scheduler());
    fields.put("k", configuration.shades());
    fields.put("fastMemory", forecast.memory());
    fields.put("store", configuration.store().name().toLowerCase(Locale.ROOT));
    fields.put("sync", configuration.sync().name().toLowerCase(Locale.ROOT));
    fields.put("nodes", forecast.nodes());
    fields.put("supersteps", forecast.supersteps());
    fields.put("g", forecast.g());
    fields.put("L", forecast.latency());
    fields.put("paperSeconds", paperSeconds());
    fields.put("predictedSeconds", predictedSeconds());
    fields.put("measuredSeconds", measuredSeconds());
    fields.put("paperError", error(paperSeconds()));
    fields.put("error", error(predictedSeconds()));
    fields.put("spread", spread());
    for (Phase phase : Phase.values()) {
      int index = phase.ordinal();
      String word = phase.name().charAt(0) + phase.name().substring(1).toLowerCase(Locale.ROOT);
      fields.put("predicted" + word, forecast.phases().get(index));
      fields.put(
          "measured" + word,
          Statistics.median(turns.stream().mapToDouble(t -> t.workers().phases().get(index))));
    }
    fields.put("movedBytes", moved());
    fields.put("movedBytesBound", forecast.leastMoved());
    fields.put("underLoad", forecast.underLoad());
    if (endToEnd != null) {
      endToEnd.addTo(fields);
    }
    return fields;
  }
}
