package dev.redblue.kernels.internal.elementwise;

import dev.redblue.kernels.internal.codegen.VectorCode;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Generates exp, log and tanh as series, to within a few units in the last place. The Vector API's
 * own change their last bits when the JIT compiles them, so two runs of a plan would differ.
 */
record Transcendentals(VectorCode v) {
  /** The leading bits of ln 2, whose product with any exponent is exact. */
  private static final double LN2_HIGH_SINGLE = 0x1.63p-1;

  private static final double LN2_HIGH = 0x1.62e42feep-1;
  private static final double LN2_LOW = 0x1.a39ef35793c76p-33;

  private int fractionBits() {
    return v.isSingle() ? 23 : 52;
  }

  private int bias() {
    return v.isSingle() ? Float.MAX_EXPONENT : Double.MAX_EXPONENT;
  }

  private double ln2High() {
    return v.isSingle() ? LN2_HIGH_SINGLE : LN2_HIGH;
  }

  private double ln2Low() {
    return LN2_HIGH - ln2High() + LN2_LOW;
  }

  /** Adding it rounds to a whole number, and leaves that plus the bias in the lowest bits. */
  private int rounder() {
    return v.constant(Math.scalb(1.5, fractionBits()) + bias());
  }

  private int atMost(int x, double bound) {
    int limit = v.constant(bound);
    return v.select("lt", limit, x, limit, x);
  }

  /**
   * Estrin's scheme, for the coefficients from the power 0 up. Horner's rule is one long chain, of
   * which the processor overlaps too few.
   */
  private int polynomial(int x, double[] coefficients) {
    int[] terms = Arrays.stream(coefficients).mapToInt(v::constant).toArray();
    for (int count = terms.length, power = x; count > 1; count = Math.ceilDiv(count, 2)) {
      power = count == terms.length ? x : v.call("mul", power, power);
      for (int i = 0; i < count; i += 2) {
        terms[i / 2] = i + 1 < count ? v.multiplyAdd(terms[i + 1], power, terms[i]) : terms[i];
      }
    }
    return terms[0];
  }

  private static double[] series(int terms, IntToDoubleFunction coefficient) {
    return IntStream.range(0, terms).mapToDouble(coefficient).toArray();
  }

  /**
   * Chebyshev's economisation: drops a series' last terms by subtracting the polynomials that are
   * least within a radius.
   */
  private static double[] economised(double[] series, int terms, double radius) {
    for (int n = series.length - 1; n >= terms; n--) {
      double coefficient = series[n];
      for (int k = 1; 2 * k <= n; k++) {
        coefficient *= -radius * radius * (n - 2 * k + 2) * (n - 2 * k + 1) / (4.0 * k * (n - k));
        series[n - 2 * k] -= coefficient;
      }
    }
    return Arrays.copyOf(series, terms);
  }

  private static double factorial(int n) {
    return n <= 1 ? 1 : n * factorial(n - 1);
  }

  /** What is left of x after n times ln 2. */
  private int reduce(int x, int n) {
    return v.multiplyAdd(n, v.constant(-ln2Low()), v.multiplyAdd(n, v.constant(-ln2High()), x));
  }

  /** The series of (exp(r) - 1) / r, for r within half of ln 2. */
  private int expSeries(int r) {
    double[] taylor = series(16, power -> 1 / factorial(power + 1));
    return polynomial(r, economised(taylor, v.isSingle() ? 6 : 11, Math.log(2) / 2));
  }

  /** The power of two comes as two factors, so that the result overflows and underflows rightly. */
  int exp(int argument) {
    double reach = (bias() + fractionBits() + 2) * Math.log(2);
    int lowest = v.constant(-reach);
    int x = atMost(v.select("lt", argument, lowest, lowest, argument), reach);
    int rounded = v.multiplyAdd(x, v.constant(1 / Math.log(2)), rounder());
    int n = v.call("sub", rounded, rounder());
    int r = reduce(x, n);
    int half = v.multiplyAdd(n, v.constant(0.5), rounder());
    int rest = v.call("add", v.call("sub", rounded, half), rounder());
    int near = v.multiplyAdd(expSeries(r), r, v.constant(1));
    int scaled = v.call("mul", near, v.shift(half, fractionBits()));
    return v.call("mul", scaled, v.shift(rest, fractionBits()));
  }

  /** With e = exp(2 |x|) - 1, it is e / (e + 2), which loses nothing near zero. */
  int tanh(int argument) {
    int size = atMost(v.call("abs", argument), 20);
    int x = v.call("add", size, size);
    int rounded = v.multiplyAdd(x, v.constant(1 / Math.log(2)), rounder());
    int r = reduce(x, v.call("sub", rounded, rounder()));
    int power = v.shift(rounded, fractionBits());
    int e =
        v.multiplyAdd(v.call("mul", expSeries(r), r), power, v.call("sub", power, v.constant(1)));
    int positive = v.call("div", e, v.call("add", e, v.constant(2)));
    return v.bitwise("or", positive, v.bitwise("and", argument, v.constant(-0.0)));
  }

  /** With x = 2^n m and s = (m - 1) / (m + 1), it is n ln 2 + 2 atanh(s). */
  int log(int argument) {
    int bits = fractionBits();
    int one = v.constant(1);
    int normal = v.constant(Math.scalb(1.0, 1 - bias()));
    int x =
        v.select(
            "lt",
            argument,
            normal,
            v.call("mul", argument, v.constant(Math.scalb(1.0, bits))),
            argument);
    double shifted = Math.scalb(1.0, bits) + bias();
    int offset = v.select("lt", argument, normal, v.constant(shifted + bits), v.constant(shifted));
    int exponent = v.bitwise("or", v.shift(x, -bits), v.constant(Math.scalb(1.0, bits)));
    int m = v.bitwise("or", v.bitwise("and", x, v.bits((1L << bits) - 1)), one);
    int root = v.constant(Math.sqrt(2));
    int n =
        v.call("add", v.call("sub", exponent, offset), v.select("lt", root, m, one, v.constant(0)));
    int pivot = v.select("lt", root, m, v.constant(2), one);
    int s = v.call("div", v.call("sub", m, pivot), v.call("add", m, pivot));
    int square = v.call("mul", s, s);
    int tail = polynomial(square, series(v.isSingle() ? 4 : 10, k -> 2.0 / (2 * k + 3)));
    int series = v.multiplyAdd(tail, square, v.constant(2));
    int small = v.multiplyAdd(s, series, v.call("mul", n, v.constant(ln2Low())));
    int regular = v.multiplyAdd(n, v.constant(ln2High()), small);
    int zero = v.constant(0);
    int special =
        v.select(
            "eq", argument, zero, v.constant(Double.NEGATIVE_INFINITY), v.constant(Double.NaN));
    int positive =
        v.select("lt", argument, v.constant(Double.POSITIVE_INFINITY), regular, argument);
    return v.select("lt", zero, argument, positive, special);
  }
}
