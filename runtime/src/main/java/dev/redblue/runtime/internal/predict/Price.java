package dev.redblue.runtime.internal.predict;

import java.util.function.Supplier;

/**
 * A time as one prediction uses it. It adds up what it is asked for, which tells how much it
 * matters.
 */
final class Price {
  final String what;
  final Supplier<Timing> measure;
  Timing timing;
  double weight;

  Price(String what, Timing timing, Supplier<Timing> measure) {
    this.what = what;
    this.timing = timing;
    this.measure = measure;
  }

  double seconds() {
    weight += timing.seconds();
    return timing.seconds();
  }

  double spread() {
    return timing.spread();
  }
}
