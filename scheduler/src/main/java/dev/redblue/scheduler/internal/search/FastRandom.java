package dev.redblue.scheduler.internal.search;

import java.util.Arrays;

/** A seeded source of random numbers, which draws below a bound without a division. */
final class FastRandom {
  private static final double[] EXPONENTIAL = new double[1024];

  static {
    Arrays.setAll(EXPONENTIAL, i -> -StrictMath.log((i + 0.5) / EXPONENTIAL.length));
  }

  private long state;

  FastRandom(long seed) {
    state = seed;
  }

  long next() {
    state += 0x9E3779B97F4A7C15L;
    long mixed = (state ^ (state >>> 32)) * 0xD6E8FEB86659FD93L;
    return (mixed ^ (mixed >>> 32)) * 0xD6E8FEB86659FD93L;
  }

  int below(int bound) {
    return (int) (((next() >>> 32) * bound) >>> 32);
  }

  boolean percent(int chance) {
    return below(100) < chance;
  }

  boolean chance(double probability) {
    return fraction() <= probability;
  }

  /** Exponential with mean 1, from a table. */
  double exponential() {
    return EXPONENTIAL[below(EXPONENTIAL.length)];
  }

  /** Uniform above 0 and up to 1. */
  double fraction() {
    return ((next() >>> 11) + 1) * 0x1p-53;
  }
}
