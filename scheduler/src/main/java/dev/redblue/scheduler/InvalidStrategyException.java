package dev.redblue.scheduler;

/** A strategy breaks a rule. The message names the superstep, shade, node and rule. */
public final class InvalidStrategyException extends RuntimeException {
  private static final long serialVersionUID = 1;

  InvalidStrategyException(String message) {
    super(message);
  }
}
