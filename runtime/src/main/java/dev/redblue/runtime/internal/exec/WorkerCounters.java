package dev.redblue.runtime.internal.exec;

import dev.redblue.runtime.Phase;
import java.util.Arrays;

/** What one worker counts and times. The caller may read it after the worker's event. */
public final class WorkerCounters {
  /** Phases in a superstep. */
  public static final int PHASES = Phase.values().length;

  /** Keeps the counters of two shades off each other's cache lines. */
  private static final int PADDING = 16;

  private static final int NANOS = PADDING;
  private static final int MOVES = NANOS + PHASES;
  private static final int DOUBLES = MOVES + PHASES;
  private static final int STARTED = DOUBLES + PHASES;
  private static final int LAST_CLOCK = STARTED + 1;
  private static final int WAITED = LAST_CLOCK + 1;
  private static final int WAIT = Phase.WAIT.ordinal();

  private final long[] counters = new long[WAITED + 1 + PADDING];

  /** Nanoseconds by superstep and phase, or empty where no trace is wanted. */
  private final long[] trace;

  WorkerCounters(int tracedSupersteps) {
    trace = new long[Math.multiplyExact(tracedSupersteps, PHASES)];
  }

  /** Forgets the last run. */
  void clear() {
    Arrays.fill(counters, NANOS, WAITED + 1, 0);
    Arrays.fill(trace, 0);
  }

  void start() {
    counters[STARTED] = System.nanoTime();
    counters[LAST_CLOCK] = counters[STARTED];
  }

  /** Books the time by which another shade was sooner, so that all timelines start together. */
  void startedLate(long nanos) {
    counters[NANOS + WAIT] += nanos;
    if (trace.length > 0) {
      trace[WAIT] += nanos;
    }
  }

  void moved(Phase phase, int doubles) {
    counters[MOVES + phase.ordinal()]++;
    counters[DOUBLES + phase.ordinal()] += doubles;
  }

  /** Takes a wait inside a phase out of that phase's time. */
  void waited(long nanos) {
    counters[WAITED] += nanos;
  }

  void clock(int superstep, int phase) {
    long now = System.nanoTime();
    long waited = counters[WAITED];
    long spent = now - counters[LAST_CLOCK] - waited;
    counters[LAST_CLOCK] = now;
    counters[WAITED] = 0;
    counters[NANOS + phase] += spent;
    counters[NANOS + WAIT] += waited;
    if (trace.length > 0) {
      trace[superstep * PHASES + phase] += spent;
      trace[superstep * PHASES + WAIT] += waited;
    }
  }

  long started() {
    return counters[STARTED];
  }

  /** Every phase that does anything ends with a look at the clock. */
  long ended() {
    return counters[LAST_CLOCK];
  }

  /** The time from its start to its end, in the last pass. */
  public long elapsed() {
    return ended() - started();
  }

  /** The time in a phase, over all supersteps. */
  public long nanos(Phase phase) {
    return counters[NANOS + phase.ordinal()];
  }

  /** The saves and sends, or the loads and receives. */
  public long moves(Phase phase) {
    return counters[MOVES + phase.ordinal()];
  }

  /** What those moves carried. */
  public long bytes(Phase phase) {
    return counters[DOUBLES + phase.ordinal()] * Double.BYTES;
  }

  /** The seconds by phase. */
  public double[] totals() {
    return seconds(counters, NANOS, PHASES);
  }

  /** The seconds by superstep and phase; empty without tracing. */
  public double[] trace() {
    return seconds(trace, 0, trace.length);
  }

  private static double[] seconds(long[] nanos, int from, int count) {
    double[] seconds = new double[count];
    for (int i = 0; i < count; i++) {
      seconds[i] = nanos[from + i] / 1e9;
    }
    return seconds;
  }
}
