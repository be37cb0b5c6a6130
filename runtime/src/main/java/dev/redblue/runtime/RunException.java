package dev.redblue.runtime;

import org.jspecify.annotations.Nullable;

/**
 * A run that ended early. The message names the node, shade and superstep, and the cause is what a
 * kernel threw. The plan and its runtime can run again.
 */
public final class RunException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final Reason reason;

  /** Why a run ended early. */
  public enum Reason {
    /** A kernel or a transfer threw an exception or an error. */
    FAILED,
    /** The plan's time limit passed. */
    TIMED_OUT,
    /** The calling thread was interrupted, and still is. */
    INTERRUPTED,
    /** The plan was cancelled, or it or its runtime was closed. */
    CANCELLED
  }

  /** Reports a run that ended early. */
  @SuppressWarnings("exports") // Callers need not have JSpecify.
  public RunException(Reason reason, String message, @Nullable Throwable cause) {
    super(message, cause);
    this.reason = reason;
  }

  /** Why the run ended. */
  public Reason reason() {
    return reason;
  }
}
