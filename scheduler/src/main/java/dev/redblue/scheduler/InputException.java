package dev.redblue.scheduler;

/** Input or options that cannot be used. The message names the cause and the place. */
public class InputException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  /** Reports a mistake in words meant for the user. */
  public InputException(String message) {
    super(message);
  }

  /** Reports a mistake that surfaced as another exception. */
  public InputException(String message, Throwable cause) {
    super(message, cause);
  }
}
