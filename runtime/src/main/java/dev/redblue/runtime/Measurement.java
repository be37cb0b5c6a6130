package dev.redblue.runtime;

import dev.redblue.runtime.internal.plan.RunResult;
import dev.redblue.runtime.support.Quantities;
import java.util.Arrays;
import java.util.function.ToLongFunction;

/** What the workers timed and counted in one run. Sends count as saves, and receives as loads. */
public final class Measurement {
  final RunResult result;

  Measurement(RunResult result) {
    this.result = result;
  }

  /** The time that the caller waited for the workers, without checkpoints. */
  public double seconds() {
    return result.seconds();
  }

  /** Where that time went, but for handing the run to the workers and back. */
  public Timeline timeline() {
    double[][] totals = new double[result.shades().size()][];
    double[][] trace = new double[totals.length][];
    Arrays.setAll(totals, shade -> result.shades().get(shade).totals());
    Arrays.setAll(trace, shade -> result.shades().get(shade).trace());
    return new Timeline(totals, trace);
  }

  /** The loads that a shade made. */
  public long loads(int shade) {
    return result.shades().get(shade).loads();
  }

  /** The saves that a shade made. */
  public long saves(int shade) {
    return result.shades().get(shade).saves();
  }

  /** The bytes that a shade loaded. */
  public long loadedBytes(int shade) {
    return result.shades().get(shade).loadedBytes();
  }

  /** The bytes that a shade saved. */
  public long savedBytes(int shade) {
    return result.shades().get(shade).savedBytes();
  }

  /** The bytes that the run read from a disk, from the store and your files, in whole blocks. */
  public long diskReadBytes() {
    return result.diskReadBytes();
  }

  /** The bytes that it wrote there. */
  public long diskWrittenBytes() {
    return result.diskWrittenBytes();
  }

  /** The bytes of values that the processes of a cluster sent each other. */
  public long networkBytes() {
    return result.networkBytes();
  }

  /** The time, and the moves of all shades together. */
  @Override
  public String toString() {

    return "%s on %s; %s of %s, %s of %s"
        .formatted(
            Quantities.seconds(seconds()),
            Quantities.count(result.shades().size(), "shade"),
            Quantities.count(total(RunResult.Shade::loads), "load"),
            Quantities.bytes(total(RunResult.Shade::loadedBytes)),
            Quantities.count(total(RunResult.Shade::saves), "save"),
            Quantities.bytes(total(RunResult.Shade::savedBytes)));
  }

  private long total(ToLongFunction<RunResult.Shade> counter) {
    return result.shades().stream().mapToLong(counter).sum();
  }
}
