package dev.redblue.kernels.internal;

/**
 * A sum with an exponent of its own, so that it neither overflows nor underflows. It also sums the
 * magnitudes of its terms, which bound its rounding error.
 */
public final class ScaledSum {
  /** Terms between these need no scaling, however many there are. */
  private static final double LEAST = 0x1p-900;

  private static final double MOST = 0x1p900;

  private static final int LEAST_EXPONENT = Double.MIN_EXPONENT - (Double.PRECISION - 1);

  private double value;
  private double magnitude;
  private int exponent;

  /** Zero. */
  public ScaledSum() {}

  /** A value and the magnitude that bounds its rounding error, times two to the exponent. */
  public ScaledSum(double value, double magnitude, int exponent) {
    add(1, value, magnitude, exponent);
  }

  /** Adds a product. */
  public void add(double factor, double other) {
    add(factor, other, Math.abs(other), 0);
  }

  /** Adds a multiple of another sum. */
  public void add(double factor, ScaledSum other) {
    add(factor, other.value, other.magnitude, other.exponent);
  }

  private void add(double factor, double otherValue, double otherMagnitude, int otherExponent) {
    double term = Math.abs(factor) * otherMagnitude;
    if (otherExponent == exponent && term >= LEAST && term <= MOST) {
      value += factor * otherValue;
      magnitude += term;
    } else if (term != 0 || (factor != 0 && otherMagnitude != 0)) {
      addScaled(factor, otherValue, otherMagnitude, otherExponent);
    }
  }

  private void addScaled(
      double factor, double otherValue, double otherMagnitude, int otherExponent) {
    int ofFactor = Math.getExponent(factor);
    int ofOther = Math.getExponent(otherMagnitude);
    int ofTerm = ofFactor + ofOther + otherExponent;
    if (magnitude == 0 || ofTerm > exponent + Math.getExponent(magnitude)) {
      value = Math.scalb(value, exponent - ofTerm);
      magnitude = Math.scalb(magnitude, exponent - ofTerm);
      exponent = ofTerm;
    }
    double unit = Math.scalb(factor, -ofFactor);
    value += Math.scalb(unit * Math.scalb(otherValue, -ofOther), ofTerm - exponent);
    magnitude +=
        Math.scalb(Math.abs(unit) * Math.scalb(otherMagnitude, -ofOther), ofTerm - exponent);
  }

  /** This sum divided by a positive number. */
  public ScaledSum over(double divisor) {
    int ofDivisor = Math.getExponent(divisor);
    double unit = Math.scalb(divisor, -ofDivisor);
    return new ScaledSum(value / unit, magnitude / unit, exponent - ofDivisor);
  }

  /** Whether every term was finite. */
  public boolean isFinite() {
    return Double.isFinite(magnitude);
  }

  /** Whether the same terms might overflow in plain doubles, in some order and with rounding. */
  public boolean mayOverflow() {
    return !(Math.scalb(magnitude, exponent) < Double.MAX_VALUE / 4);
  }

  boolean hasTerms() {
    return magnitude != 0;
  }

  /** The sum's absolute value over its magnitude. */
  double relativeValue() {
    return hasTerms() ? Math.abs(value) / magnitude : 0;
  }

  /** So many times {@link Double#MIN_VALUE}, over the magnitude. */
  double relativeUnderflow(double units) {
    int ofUnits = Math.getExponent(units);
    double ratio = Math.scalb(units, -ofUnits) / magnitude;
    return Math.scalb(ratio, ofUnits + LEAST_EXPONENT - exponent);
  }
}
