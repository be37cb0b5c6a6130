package dev.redblue.runtime.internal.predict;

/**
 * How fast the machine is about to be, by the {@link ReferenceProbe}.
 *
 * @param slowdown the factor on the profile's times
 * @param drift how far that strays from moment to moment, as a share
 * @param busy whether something else had the CPUs meanwhile
 */
public record Pace(double slowdown, double drift, boolean busy) {
  /** For times that do not depend on this machine's. */
  public static final Pace STEADY = new Pace(1, 0, false);

  /** A normal variable's standard deviation, over its mean distance from its mean. */
  private static final double DEVIATION_PER_DRIFT = 1.25;

  /** That of the slowest of some processes, which each drift like this one and on their own. */
  public Pace slowestOf(int processes) {
    // Within 8% of the mean of the largest of so many standard normal variables, up to 1,024.
    double largest = 0.564 * Math.pow(Math.log(processes) / Math.log(2), 0.79);
    return new Pace(slowdown * Math.exp(DEVIATION_PER_DRIFT * drift * largest), drift, busy);
  }
}
