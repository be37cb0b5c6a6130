package dev.redblue.kernels.internal.reduction;

/** How two numbers become one. */
public enum Reducer {
  SUM("add", 0),

  /** The sum of elements times their weights. */
  DOT("add", 0),
  MAX("max", Double.NEGATIVE_INFINITY),
  MIN("min", Double.POSITIVE_INFINITY);

  /** Its name in the Vector API. */
  final String method;

  final double neutral;

  Reducer(String method, double neutral) {
    this.method = method;
    this.neutral = neutral;
  }

  double apply(double a, double b) {
    return switch (this) {
      case SUM, DOT -> a + b;
      case MAX -> Math.max(a, b);
      case MIN -> Math.min(a, b);
    };
  }
}
