package dev.redblue.runtime.internal.exec;

/**
 * One thread's way to offer its CPU while it waits. Where another process takes the offer, the
 * system lets it keep the CPU for milliseconds, and no wake-up cuts that short. So after one such
 * offer the thread only spins for a while.
 */
final class YieldPolicy {
  private static final long TAKEN_NANOS = 200_000;
  private static final long RESERVE_NANOS = 5_000_000_000L;

  private long reservedUntil = System.nanoTime();

  @SuppressWarnings("ThreadPriorityCheck") // Nothing relies on it: parking follows.
  void offer() {
    long start = System.nanoTime();
    if (start - reservedUntil < 0) {
      Thread.onSpinWait();
      return;
    }
    Thread.yield();
    if (System.nanoTime() - start > TAKEN_NANOS) {
      reservedUntil = start + RESERVE_NANOS;
    }
  }
}
