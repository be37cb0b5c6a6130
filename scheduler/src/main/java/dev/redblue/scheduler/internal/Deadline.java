package dev.redblue.scheduler.internal;

import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** When a search must end: at a time, or once the thread that began it is interrupted. */
public final class Deadline {
  private final long start = System.nanoTime();
  private final long nanos;
  private final Thread caller;

  private Deadline(long nanos, Thread caller) {
    this.nanos = nanos;
    this.caller = caller;
  }

  /** A deadline so long from now, for this thread. */
  public static Deadline after(Duration limit) {
    return new Deadline(TimeUnit.NANOSECONDS.convert(limit), Thread.currentThread());
  }

  /** A deadline that only an interrupt of this thread brings on. */
  public static Deadline never() {
    return new Deadline(Long.MAX_VALUE, Thread.currentThread());
  }

  /** A deadline after a share of the time that is left. */
  public Deadline share(double share) {
    long left = Math.max(0, nanos - (System.nanoTime() - start));
    return new Deadline(nanos == Long.MAX_VALUE ? nanos : (long) (share * (double) left), caller);
  }

  /** The whole time, from when the deadline was set. */
  public double seconds() {
    return (double) nanos / 1e9;
  }

  /** The share of the time that is used: 0 without a limit, and 1 once it has passed. */
  public double used() {
    long elapsed = System.nanoTime() - start;
    if (elapsed >= nanos || caller.isInterrupted()) {
      return 1;
    }
    return nanos == Long.MAX_VALUE ? 0 : (double) elapsed / (double) nanos;
  }

  /** Whether something that takes so long would end in time. */
  public boolean allows(double duration) {
    return (1 - used()) * seconds() > duration;
  }

  /** Whether the search must end now. */
  public boolean hasPassed() {
    return used() >= 1;
  }
}
