package dev.redblue.runtime.internal.exec;

import dev.redblue.runtime.RunException;
import dev.redblue.runtime.RunException.Reason;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The ways in which one call can be told to stop: a time limit, an interrupt, a cancellation. */
public final class Cancellation {
  private final Thread caller = Thread.currentThread();
  private long limitNanos;
  private long start;
  private volatile boolean cancelled;
  private boolean interruptible;
  private boolean interruptSent;

  /** Starts the clock, on the thread that makes the call. */
  public Cancellation(@Nullable Duration limit) {
    limitNanos = limit == null ? Long.MAX_VALUE : TimeUnit.NANOSECONDS.convert(limit);
    restart();
  }

  /** Any thread may call it. */
  public synchronized void cancel() {
    cancelled = true;
    if (interruptible && !caller.isInterrupted()) {
      interruptSent = true;
      caller.interrupt();
    }
    LockSupport.unpark(caller);
  }

  /**
   * Does work that heeds only interrupts, as a scheduler does. A cancellation interrupts it, and
   * that interrupt does not outlast this call.
   */
  public <T> T interruptibly(Supplier<T> work) {
    T result;
    try {
      setInterruptible(true);
      requireNotCancelled(null);
      result = work.get();
    } catch (RuntimeException e) {
      requireNotCancelled(e);
      throw e;
    } finally {
      setInterruptible(false);
    }
    requireNotCancelled(null);
    return result;
  }

  private synchronized void setInterruptible(boolean now) {
    interruptible = now;
    if (interruptSent) {
      interruptSent = false;
      Thread.interrupted();
    }
  }

  private void requireNotCancelled(@Nullable Throwable cause) {
    if (cancelled) {
      throw new RunException(Reason.CANCELLED, "planning was cancelled", cause);
    }
  }

  /** Does work that this can stop under a time limit of its own. Empty if that ran out. */
  public <T> Optional<T> within(long nanos, Supplier<T> work) {
    long outerLimit = limitNanos;
    long outerStart = start;
    limitNanos = nanos;
    restart();
    try {
      return nanos > 0 ? Optional.of(work.get()) : Optional.empty();
    } catch (RunException e) {
      if (e.reason() != Reason.TIMED_OUT) {
        throw e;
      }
      return Optional.empty();
    } finally {
      limitNanos = outerLimit;
      start = outerStart;
    }
  }

  /** Starts the clock again, so that getting ready does not count. */
  public void restart() {
    start = limitNanos == Long.MAX_VALUE ? 0 : System.nanoTime();
  }

  /** Throws a {@link RunException} if the call must stop. */
  public void check() {
    Reason reason = reason();
    if (reason != null) {
      throw new RunException(reason, describe(reason), null);
    }
  }

  /** Why the call must stop, or null. */
  @Nullable Reason reason() {
    if (cancelled) {
      return Reason.CANCELLED;
    }
    if (caller.isInterrupted()) {
      return Reason.INTERRUPTED;
    }
    return remainingNanos() <= 0 ? Reason.TIMED_OUT : null;
  }

  long remainingNanos() {
    return limitNanos == Long.MAX_VALUE ? limitNanos : limitNanos - (System.nanoTime() - start);
  }

  String describe(Reason reason) {
    return switch (reason) {
      case TIMED_OUT -> "the run passed its time limit of " + limitNanos / 1e9 + " s";
      case INTERRUPTED -> "the run was interrupted";
      case CANCELLED -> "the run was cancelled";
      case FAILED -> "the run failed";
    };
  }
}
