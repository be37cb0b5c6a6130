package dev.redblue.runtime.internal.predict;

/** The seconds that things take on a typical machine, for where nothing is measured. */
public final class TypicalTimes {
  public static final double FLOP = 2e-11;

  /** A unit of work of a kernel that nobody has timed. */
  public static final double GUESSED_WORK = 1e-9;

  public static final double LINE = 4e-9;

  /** A barrier with its usual wait. */
  public static final double BARRIER = 2e-6;

  /** Handing a run to other cores. */
  public static final double DISPATCH = 5e-6;

  /** Ethernet of 10 Gbit/s. */
  static final double NETWORK_BYTE = 8e-10;

  static final double NETWORK_LATENCY = 2e-5;

  private TypicalTimes() {}
}
