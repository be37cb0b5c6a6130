package dev.redblue.runtime;

import dev.redblue.runtime.internal.cluster.NetworkCosts;
import dev.redblue.runtime.internal.plan.PlanPrediction;
import dev.redblue.runtime.internal.predict.MeasuredCosts;
import dev.redblue.runtime.internal.predict.Predictor;
import dev.redblue.runtime.support.Lines;
import dev.redblue.runtime.support.Quantities;
import dev.redblue.scheduler.Cost;

/** How long a warm run will take. No run of the plan goes into it. */
public final class Prediction {
  private final Predictor.PredictedRun run;
  private final MeasuredCosts costs;
  private final Cost cost;
  private final boolean underLoad;
  private final NetworkCosts network;
  private final PlanPrediction whole;

  Prediction(PlanPrediction predicted) {
    run = predicted.run();
    costs = predicted.costs();
    cost = predicted.cost();
    underLoad = predicted.underLoad();
    network = predicted.network();
    whole = predicted;
  }

  /** Two times, the shorter first. */
  public record Range(double low, double high) {
    /** Whether a time lies within. */
    public boolean holds(double seconds) {
      return low <= seconds && seconds <= high;
    }
  }

  /** The time from your data to your data: from row-major arrays, or on a disk from files. */
  public double endToEndSeconds() {
    return whole.endToEnd();
  }

  /** Where the median of such runs is expected to lie, nine times in ten. */
  public Range endToEndRange() {
    return new Range(whole.endToEnd() / whole.margin(), whole.endToEnd() * whole.margin());
  }

  /**
   * By how much the machine was slower than its profile just before this prediction, whose times
   * include that.
   */
  public double slowdown() {
    return whole.pace().slowdown();
  }

  /** The time with the inputs in slow memory, by a model of what the runtime really does. */
  public double seconds() {
    return run.seconds();
  }

  /** Where that time will go. */
  public Timeline timeline() {
    return new Timeline(run.totals(), run.trace());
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

  /** The g between the processes of a cluster, in the same unit; 0 for one process. */
  public double networkG() {
    return network.secondsPerByte() * Lines.BYTES / costs.secondsPerWork();
  }

  /** The L between them: the time of a short message. */
  public double networkLatency() {
    return network.latency() / costs.secondsPerWork();
  }

  /** Whether some kernel's time is a guess from its work, until {@link Plan#calibrate} times it. */
  public boolean guessed() {
    return costs.guessed();
  }

  /** Whether it rests on times taken while something else used the CPUs. */
  public boolean underLoad() {
    return underLoad;
  }

  /** The time, the paper's figure, and any reason for doubt. */
  @Override
  public String toString() {
    return "%s from end to end (%s to %s); %s in slow memory (%s by the paper's cost)%s%s"
        .formatted(
            Quantities.seconds(endToEndSeconds()),
            Quantities.seconds(endToEndRange().low()),
            Quantities.seconds(endToEndRange().high()),
            Quantities.seconds(seconds()),
            Quantities.seconds(paperSeconds()),
            guessed() ? "; kernel times are guessed" : "",
            underLoad ? "; calibrated under load" : "");
  }
}
