package dev.redblue.runtime;

import dev.redblue.runtime.internal.predict.Costs;
import dev.redblue.runtime.internal.predict.Predictor;
import dev.redblue.scheduler.Cost;

/**
 * How long a warm run will take, with its inputs in slow memory. No run of the plan goes into it.
 */
public final class Prediction {
  private final Predictor.Forecast forecast;
  private final Costs costs;
  private final Cost cost;
  private final boolean underLoad;

  Prediction(Predictor.Forecast forecast, Costs costs, Cost cost, boolean underLoad) {
    this.forecast = forecast;
    this.costs = costs;
    this.cost = cost;
    this.underLoad = underLoad;
  }

  /** The time by a model of what the runtime really does. */
  public double seconds() {
    return forecast.seconds();
  }

  /** Where that time will go. */
  public Timeline timeline() {
    return new Timeline(forecast.totals(), forecast.trace());
  }

  /** The paper's figure: the cost, under the measured g and L, times the time of a unit of work. */
  public double paperSeconds() {
    return cost.total() * costs.secondsPerWork();
  }

  /** The strategy's cost under the measured g and L. */
  public Cost cost() {
    return cost;
  }

  /** The measured time of a unit of work. */
  public double secondsPerWork() {
    return costs.secondsPerWork();
  }

  /** The measured g: the time to move 64 bytes, in units of work. */
  public double g() {
    return costs.g();
  }

  /** How far g's samples lie from it, as a share of it: half their interquartile range. */
  public double spreadOfG() {
    return costs.gSpread();
  }

  /** The measured L: the time of a barrier, in units of work. */
  public double latency() {
    return costs.latency();
  }

  /** The same spread for L. */
  public double spreadOfLatency() {
    return costs.latencySpread();
  }

  /** Whether some kernel's time is a guess from its work, until {@link Plan#calibrate} times it. */
  public boolean guessed() {
    return costs.guessed();
  }

  /** Whether it rests on times taken while something else used the CPUs. */
  public boolean underLoad() {
    return underLoad;
  }
}
