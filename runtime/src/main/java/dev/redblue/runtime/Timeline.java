package dev.redblue.runtime;

import dev.redblue.runtime.internal.exec.WorkerCounters;
import dev.redblue.runtime.support.Quantities;
import java.util.Arrays;
import java.util.Locale;
import java.util.StringJoiner;

/**
 * Where each shade's time went, or is predicted to go. A shade's phases follow each other without
 * gaps, so their sum is the time of its end.
 */
public final class Timeline {
  private final double[][] totals;
  private final double[][] trace;

  Timeline(double[][] totals, double[][] trace) {
    this.totals = totals;
    this.trace = trace;
  }

  /** The number of shades. */
  public int shades() {
    return totals.length;
  }

  /**
   * The number of supersteps that it has: 0 without {@linkplain PlanOptions#withTracing tracing}.
   */
  public int supersteps() {
    return trace[0].length / WorkerCounters.PHASES;
  }

  /** All shades' time in a phase, added up. */
  public double seconds(Phase phase) {
    return Arrays.stream(totals).mapToDouble(shade -> shade[phase.ordinal()]).sum();
  }

  /** A shade's time in a phase, over the whole run. */
  public double seconds(int shade, Phase phase) {
    return totals[shade][phase.ordinal()];
  }

  /** A shade's time in a phase of one superstep. */
  public double seconds(int shade, int superstep, Phase phase) {
    return trace[shade][superstep * WorkerCounters.PHASES + phase.ordinal()];
  }

  /** A line for each shade, with its time in each phase. */
  @Override
  public String toString() {
    StringJoiner lines = new StringJoiner("\n");
    for (int shade = 0; shade < shades(); shade++) {
      StringJoiner line = new StringJoiner(", ", "shade " + shade + ": ", "");
      for (Phase phase : Phase.values()) {
        line.add(
            phase.name().toLowerCase(Locale.ROOT)
                + " "
                + Quantities.seconds(seconds(shade, phase)));
      }
      lines.add(line.toString());
    }
    return lines.toString();
  }
}
