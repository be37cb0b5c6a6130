package dev.redblue.runtime.internal.plan;

import dev.redblue.runtime.Phase;
import dev.redblue.runtime.internal.exec.WorkerCounters;
import dev.redblue.scheduler.Strategy;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * What the workers timed and counted in one run, copied so that it outlasts the next.
 *
 * @param seconds the time that the caller waited
 * @param shades each shade's counters
 * @param strategy the strategy that ran
 * @param resumed whether the run began at a checkpoint, and so did only a part of the work
 * @param diskReadBytes what was asked of the disk
 * @param diskWrittenBytes what was given to it
 * @param networkBytes what all processes sent each other
 */
public record RunResult(
    double seconds,
    List<Shade> shades,
    Strategy strategy,
    boolean resumed,
    long diskReadBytes,
    long diskWrittenBytes,
    long networkBytes) {
  /** One shade's seconds by phase, and by superstep and phase if traced, and its moves. */
  public record Shade(
      double[] totals, double[] trace, long loads, long saves, long loadedBytes, long savedBytes) {
    static Shade of(WorkerCounters counters) {
      return new Shade(
          counters.totals(),
          counters.trace(),
          counters.moves(Phase.LOAD),
          counters.moves(Phase.SAVE),
          counters.bytes(Phase.LOAD),
          counters.bytes(Phase.SAVE));
    }

    void write(ByteBuffer out) {
      out.putInt(trace.length);
      DoubleStream.concat(Arrays.stream(totals), Arrays.stream(trace)).forEach(out::putDouble);
      out.putLong(loads).putLong(saves).putLong(loadedBytes).putLong(savedBytes);
    }

    int bytes() {
      return Integer.BYTES + (totals.length + trace.length + 4) * Long.BYTES;
    }

    static Shade read(ByteBuffer in) {
      double[] trace = new double[in.getInt()];
      double[] totals = new double[WorkerCounters.PHASES];
      Arrays.setAll(totals, _ -> in.getDouble());
      Arrays.setAll(trace, _ -> in.getDouble());
      return new Shade(totals, trace, in.getLong(), in.getLong(), in.getLong(), in.getLong());
    }
  }
}
