package dev.redblue.runtime.internal.predict;

import java.math.BigDecimal;
import java.math.MathContext;

/**
 * The paper's machine as measured for one graph. Spreads are relative.
 *
 * @param secondsPerWork the time of a unit of work, on values in the cache
 * @param g the time to move a line, in those units
 * @param gSpread its spread
 * @param latency the time of a barrier, in those units
 * @param latencySpread its spread
 * @param guessed whether some kernel's time is a guess
 */
public record MeasuredCosts(
    double secondsPerWork,
    double g,
    double gSpread,
    double latency,
    double latencySpread,
    boolean guessed) {
  /** Rounds g and L to the digits that mean something, which keeps strategy files readable. */
  public MeasuredCosts {
    g = BigDecimal.valueOf(g).round(new MathContext(3)).doubleValue();
    latency = BigDecimal.valueOf(latency).round(new MathContext(3)).doubleValue();
  }
}
