package dev.redblue.runtime.internal.compile;

import dev.redblue.runtime.Sync;
import java.util.Arrays;

/**
 * When a place outside fast memory may take another value.
 *
 * @param sync how shades wait for each other
 * @param checkpoints the supersteps before which a checkpoint is taken, rising
 */
public record ReusePolicy(Sync sync, int[] checkpoints) {
  /**
   * A quick shade may be saving for the next superstep while a slow one still loads, so a place
   * rests until the barrier after that.
   */
  private static final int BARRIER_REST = 2;

  /** Without barriers a save has to wait for the old value's readers; a longer rest spares it. */
  static final int RELAXED_REST = 8;

  /** The supersteps for which a place rests after its last use. */
  public int rest() {
    return sync == Sync.RELAXED ? RELAXED_REST : BARRIER_REST;
  }

  /** The first superstep that may save over a value last used in the given one. */
  int freeFrom(int lastUse) {
    int rested = lastUse + rest();
    if (checkpoints.length == 0) {
      return rested;
    }
    // A resumed run reads the value again, until a later checkpoint stands.
    int found = Arrays.binarySearch(checkpoints, lastUse + 1);
    int next = found >= 0 ? found : -found - 1;
    return next == checkpoints.length ? Integer.MAX_VALUE : Math.max(rested, checkpoints[next]);
  }
}
