package dev.redblue.runtime;

import dev.redblue.runtime.internal.exec.Tally;
import java.util.List;

/** What the workers timed and counted in one run. Sends count as saves, and receives as loads. */
public final class Measurement {
  private final double seconds;
  private final Timeline timeline;
  private final long[] loads;
  private final long[] saves;
  private final long[] loadedBytes;
  private final long[] savedBytes;

  Measurement(long nanos, List<Tally> tallies) {
    seconds = nanos / 1e9;
    int shades = tallies.size();
    double[][] totals = new double[shades][];
    double[][] trace = new double[shades][];
    loads = new long[shades];
    saves = new long[shades];
    loadedBytes = new long[shades];
    savedBytes = new long[shades];
    for (int shade = 0; shade < shades; shade++) {
      Tally tally = tallies.get(shade);
      totals[shade] = tally.totals();
      trace[shade] = tally.trace();
      loads[shade] = tally.moves(Phase.LOAD);
      saves[shade] = tally.moves(Phase.SAVE);
      loadedBytes[shade] = tally.bytes(Phase.LOAD);
      savedBytes[shade] = tally.bytes(Phase.SAVE);
    }
    timeline = new Timeline(totals, trace);
  }

  /** The time that the caller waited for the workers, without checkpoints. */
  public double seconds() {
    return seconds;
  }

  /** Where that time went, but for handing the run to the workers and back. */
  public Timeline timeline() {
    return timeline;
  }

  /** The loads that a shade made. */
  public long loads(int shade) {
    return loads[shade];
  }

  /** The saves that a shade made. */
  public long saves(int shade) {
    return saves[shade];
  }

  /** The bytes that a shade loaded. */
  public long loadedBytes(int shade) {
    return loadedBytes[shade];
  }

  /** The bytes that a shade saved. */
  public long savedBytes(int shade) {
    return savedBytes[shade];
  }
}
