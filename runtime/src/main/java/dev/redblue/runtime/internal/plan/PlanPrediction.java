package dev.redblue.runtime.internal.plan;

import dev.redblue.runtime.internal.cluster.NetworkCosts;
import dev.redblue.runtime.internal.predict.MeasuredCosts;
import dev.redblue.runtime.internal.predict.Predictor;
import dev.redblue.scheduler.Cost;

/**
 * All that is predicted of a plan.
 *
 * @param run its time, and where that goes
 * @param costs the measured machine
 * @param cost the strategy's cost on that machine
 * @param underLoad whether something else used the CPUs while it was measured
 * @param network the measured network, in a cluster
 */
public record PlanPrediction(
    Predictor.PredictedRun run,
    MeasuredCosts costs,
    Cost cost,
    boolean underLoad,
    NetworkCosts network) {}
