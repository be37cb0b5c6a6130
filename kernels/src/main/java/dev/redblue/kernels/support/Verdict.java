package dev.redblue.kernels.support;

/** What a check says of a result. After an overflow or an underflow, it could not tell. */
public enum Verdict {
  /** Every element is finite, and the result is the true one but for rounding. */
  RIGHT,

  /** Neither rounding nor the range of a double explains the result. */
  WRONG,

  /** An element is infinite or NaN, and the operands are large enough to explain that. */
  OVERFLOW,

  /** The result passed, but lies so near the least double that zeros would have passed too. */
  UNDERFLOW
}
