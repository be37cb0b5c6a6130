package dev.redblue.runtime.support;

/** Lets tests that need some prediction, but no good one, divide the effort of measuring. */
public final class Haste {
  private static final int DIVISOR = Math.max(1, Integer.getInteger("redblue.test.haste", 1));

  private Haste() {}

  /** What is left of some nanoseconds, bytes or operations. */
  public static long of(long effort) {
    return effort / DIVISOR;
  }
}
