package dev.redblue.cli.run;

import java.time.Duration;
import java.util.concurrent.locks.LockSupport;

/**
 * Collects garbage before there is much of it, until it is closed. Left alone, a collector grows
 * the heap instead, and that counts towards the bound on memory.
 */
final class HeapTrimmer implements AutoCloseable {
  private static final long GROWTH_BYTES = 64 << 20;
  private static final Duration LOOK = Duration.ofMillis(20);

  private volatile boolean closed;

  /** Does nothing unless memory is bounded. */
  HeapTrimmer(boolean bounded) {
    if (bounded) {
      Thread.ofPlatform().daemon().name("redblue-heap").start(this::watch);
    }
  }

  private void watch() {
    for (long alive = used(); !closed; LockSupport.parkNanos(LOOK.toNanos())) {
      alive = Math.min(alive, used());
      if (used() > alive + GROWTH_BYTES) {
        long start = System.nanoTime();
        System.gc();
        alive = used();
        // A large graph is slow to trace, and the work must go on too.
        LockSupport.parkNanos(System.nanoTime() - start);
      }
    }
  }

  private static long used() {
    return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
  }

  @Override
  public void close() {
    closed = true;
  }
}
