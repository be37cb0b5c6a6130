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
}
