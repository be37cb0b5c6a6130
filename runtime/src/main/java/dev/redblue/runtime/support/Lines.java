package dev.redblue.runtime.support;

/** The 64-byte line, in which the model measures sizes, traffic and r for a task graph. */
public final class Lines {
  /** Bytes in a line. */
  public static final int BYTES = 64;

  /** Doubles in a line. */
  public static final int DOUBLES = BYTES / Double.BYTES;

  private Lines() {}

  /** The lines that a value of so many doubles takes. */
  public static int of(int doubles) {
    return Math.ceilDiv(doubles, DOUBLES);
  }
}
