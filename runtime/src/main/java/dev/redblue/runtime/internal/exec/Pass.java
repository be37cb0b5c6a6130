package dev.redblue.runtime.internal.exec;

import dev.redblue.runtime.Transfer;
import dev.redblue.runtime.internal.compile.Program;
import org.jspecify.annotations.Nullable;

/**
 * One trip of the workers: bring inputs in, run a stretch of the program, take outputs out, or any
 * of these together.
 *
 * @param feed gives the inputs, if they are to be brought in
 * @param stretch which stretch between checkpoints to run, {@link #WHOLE} or {@link #NOTHING}
 * @param drain takes the outputs, if they are to be taken out
 * @param nodeNanos receives each node's kernel time, if it is wanted
 */
public record Pass(
    @Nullable Transfer feed, int stretch, @Nullable Transfer drain, long @Nullable [] nodeNanos) {
  /** The whole program. */
  public static final int WHOLE = -1;

  /** None of the program. */
  public static final int NOTHING = -2;

  /** None of the program, and the feed's values go straight to the drain. */
  public static final int RELAY = -3;

  /** Whether it runs any of the program. */
  boolean runs() {
    return stretch >= WHOLE;
  }

  /** The first stretch that it runs. */
  public int firstStretch() {
    return Math.max(0, stretch);
  }

  /** The stretch after the last that it runs. */
  public int endStretch(Program program) {
    return stretch == WHOLE ? program.stretches() : stretch + 1;
  }

  /** Puts the inputs in slow memory. */
  public static Pass loading(Transfer feed) {
    return new Pass(feed, NOTHING, null, null);
  }

  /** Runs on the inputs in slow memory. */
  public static Pass running(int stretch) {
    return new Pass(null, stretch, null, null);
  }

  /** Takes the outputs from slow memory. */
  public static Pass reading(Transfer drain) {
    return new Pass(null, NOTHING, drain, null);
  }
}
