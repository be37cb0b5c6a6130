package dev.redblue.bench.validate;

import dev.redblue.runtime.Phase;
import dev.redblue.runtime.Plan;
import dev.redblue.runtime.Prediction;
import dev.redblue.runtime.Timeline;
import dev.redblue.runtime.support.Lines;
import dev.redblue.scheduler.Bounds;
import dev.redblue.scheduler.Machine;
import dev.redblue.scheduler.Problem;
import java.util.Arrays;
import java.util.List;

/**
 * What is known of a configuration before it runs.
 *
 * @param memory r in bytes, without scratch
 * @param phases the mean seconds of a shade in each {@link Phase}
 * @param leastMoved a lower bound on {@link Observation#moved}
 */
record Forecast(
    int nodes,
    int supersteps,
    long memory,
    double g,
    double latency,
    double paperSeconds,
    double seconds,
    List<Double> phases,
    long leastMoved,
    boolean underLoad) {
  static Forecast of(Plan plan) {
    Prediction prediction = plan.prediction();
    Machine machine = plan.strategy().machine();
    Machine counting = new Machine(machine.shades(), machine.memory(), 1, 0);
    Bounds bounds = Bounds.of(new Problem(plan.graph(), counting, plan.strategy().rules()));
    return new Forecast(
        plan.graph().nodes(),
        plan.strategy().supersteps(),
        machine.memory() * Lines.BYTES,
        prediction.g(),
        prediction.latency(),
        prediction.paperSeconds(),
        prediction.seconds(),
        phases(prediction.timeline()),
        Math.round(bounds.transfers()) * Lines.BYTES,
        prediction.underLoad());
  }

  static List<Double> phases(Timeline timeline) {
    return Arrays.stream(Phase.values())
        .map(phase -> timeline.seconds(phase) / timeline.shades())
        .toList();
  }
}
