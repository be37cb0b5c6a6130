package dev.redblue.runtime.internal.predict;

import java.util.function.Supplier;

/**
 * A time as one prediction uses it. It adds up what it is asked for, which tells how much it
 * matters.
 */
final class Price {
  final String what;
  final Supplier<Timing> measure;

  /** The factor on the profile's time. */
  private final double slowdown;

  Timing timing;
  double weight;

  Price(String what, Timing timing, Supplier<Timing> measure, double slowdown) {
    this.slowdown = slowdown;
    this.what = what;
    this.timing = timing;
    this.measure = measure;
  }

  double seconds() {
    weight += timing.seconds();
    return slowdown * timing.seconds();
  }

  double spread() {
    return timing.spread();
  }
}
