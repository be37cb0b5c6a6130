package dev.redblue.cli.internal.expr;

/**
 * What the check of a program's results says.
 *
 * @param kind the verdict
 * @param reason the same in words, with the place that it rests on
 */
public record Finding(Kind kind, String reason) {
  /** The verdicts, from the mildest to the gravest. */
  public enum Kind {
    /** Every element is finite, and the plain evaluation's but for rounding. */
    RIGHT,
    /** The plain evaluation would take too long, or too much memory. */
    UNCHECKED,
    /** Rounding explains the differences, but they are so large that a fault could hide in them. */
    IMPRECISE,
    /** Some elements are infinite or NaN, in the plain evaluation too. The others passed. */
    NONFINITE,
    /** An element is not finite although the plain one is, and the sizes on the way explain it. */
    OVERFLOW,
    /** Neither rounding nor the type's range explains a difference. */
    WRONG
  }
}
