package dev.redblue.kernels.internal;

import dev.redblue.kernels.support.Verdict;

/**
 * Gathers a check's equations into a verdict. Each may be off by rounding, which is relative to its
 * terms, and by underflow, which is not. Where underflow excuses as much as the equation holds, it
 * says nothing, and a result with only such equations is not called right.
 */
public final class Residuals {
  private boolean wrong;
  private boolean overflowed;
  private boolean confirmed;
  private boolean underflowed;

  /** Starts with no equations. */
  public Residuals() {}

  /**
   * Takes in an equation.
   *
   * @param expected the side that comes from the operands alone
   * @param found the side that comes from the result
   * @param rounding the allowed difference, over the magnitude of both sides
   * @param underflow what is allowed besides, in units of {@link Double#MIN_VALUE}
   */
  public void compare(ScaledSum expected, ScaledSum found, double rounding, double underflow) {
    ScaledSum residual = new ScaledSum();
    residual.add(1, expected);
    residual.add(-1, found);
    if (!residual.hasTerms()) {
      return;
    }
    double slack = residual.relativeUnderflow(underflow);
    wrong |= !(residual.relativeValue() <= rounding + slack);
    if (slack <= rounding || expected.relativeValue() > expected.relativeUnderflow(underflow)) {
      confirmed = true;
    } else {
      // This far below the least double, zero is the one right answer.
      boolean roundsToZero = !found.hasTerms() && slack > 1 / Math.ulp(1.0);
      underflowed |= !roundsToZero;
    }
  }

  /** Takes in an element that is not finite, with a sum that bounds what it was computed from. */
  public void notFinite(ScaledSum bound) {
    overflowed = true;
    wrong |= !bound.mayOverflow();
  }

  /** The verdict on the equations so far. */
  public Verdict verdict() {
    if (wrong) {
      return Verdict.WRONG;
    } else if (overflowed) {
      return Verdict.OVERFLOW;
    }
    return underflowed && !confirmed ? Verdict.UNDERFLOW : Verdict.RIGHT;
  }
}
