package dev.redblue.runtime.internal.plan;

import dev.redblue.runtime.internal.cluster.NetworkCosts;
import dev.redblue.runtime.internal.predict.MeasuredCosts;
import dev.redblue.runtime.internal.predict.Pace;
import dev.redblue.runtime.internal.predict.Predictor;
import dev.redblue.scheduler.Cost;

/**
 * All that is predicted of a plan.
 *
 * @param run its time with the inputs in slow memory, and where that goes
 * @param endToEnd its seconds from the caller's data to the caller's data
 * @param doubt the standard deviation of the logarithm of the model's error in that
 * @param costs the measured machine
 * @param cost the strategy's cost on that machine
 * @param underLoad whether something else used the CPUs while it was measured
 * @param network the measured network, in a cluster
 * @param pace the machine's speed that all this is for
 */
public record PlanPrediction(
    Predictor.PredictedRun run,
    double endToEnd,
    double doubt,
    MeasuredCosts costs,
    Cost cost,
    boolean underLoad,
    NetworkCosts network,
    Pace pace) {
  /** So many standard deviations on either side hold nine tenths. */
  private static final double NINE_TENTHS = 1.645;

  private static final double DOUBT_PER_DRIFT = 1.75;
  private static final double DOUBT_UNDER_LOAD = 0.4;

  /** The same figures, as those of a pace, and of times that may have been taken under load. */
  PlanPrediction at(Pace present, boolean wasUnderLoad) {
    return new PlanPrediction(
        run,
        endToEnd,
        doubt,
        costs,
        cost,
        underLoad || wasUnderLoad || present.busy(),
        network,
        present);
  }

  /** The factor by which the time from end to end is off at most, nine times in ten. */
  public double margin() {
    double machine = Math.hypot(DOUBT_PER_DRIFT * pace.drift(), underLoad ? DOUBT_UNDER_LOAD : 0);
    return Math.exp(NINE_TENTHS * Math.hypot(doubt, machine));
  }
}
