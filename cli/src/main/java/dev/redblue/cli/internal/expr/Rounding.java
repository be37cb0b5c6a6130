package dev.redblue.cli.internal.expr;

import dev.redblue.array.ElementType;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * The rounding errors of one step, in Monte Carlo arithmetic: each value is moved at random by
 * about as much as a sound kernel of that type might move it.
 *
 * @param random the source of the errors, or null for an evaluation without any
 */
record Rounding(ElementType type, @Nullable SplittableRandom random) {
  /** Kernels split longer sums, so that their errors grow no further. */
  private static final int LONGEST_SUM = 1 << 16;

  double epsilon() {
    return type.isSingle() ? Math.ulp(1f) : Math.ulp(1.0);
  }

  /** The least step between two numbers of the type. */
  double least() {
    return type.isSingle() ? Float.MIN_VALUE : Double.MIN_VALUE;
  }

  /** A value with an error of up to two epsilons of a magnitude. */
  double disturb(double value, double magnitude) {
    if (random == null || magnitude == 0 || !Double.isFinite(magnitude)) {
      return value;
    }
    return value + (4 * random.nextDouble() - 2) * Math.max(epsilon() * magnitude, least());
  }

  /**
   * A sum with its error, which is a random walk of one step for each term.
   *
   * @param peak the largest partial sum
   * @param absolute the sum of the terms' absolute values, which covers other orders of adding
   */
  double disturbSum(double sum, int terms, double peak, double absolute) {
    return disturb(sum, growth(terms) * peak + absolute / 8);
  }

  /** By how much the error of a sum exceeds that of one addition. */
  static double growth(int terms) {
    return 1 + Math.sqrt(Math.min(terms, LONGEST_SUM)) / 8;
  }

  /** The nearest number of the type. It overflows and underflows as the type does. */
  double round(double value) {
    return type.isSingle() ? (float) value : value;
  }
}
