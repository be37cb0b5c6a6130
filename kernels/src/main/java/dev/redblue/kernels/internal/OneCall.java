package dev.redblue.kernels.internal;

import dev.redblue.kernels.support.Workload;
import java.time.Duration;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;

/**
 * Runs the one-call forms. Any thread may use it.
 *
 * <p>A call borrows the {@link PlanCache} that was returned last, or makes one, so calls never wait
 * for each other. A daemon closes those that lie unused for a whole round of its clock, and ends
 * when none is left. A call returns its cache and then looks for the daemon; the daemon resigns and
 * then looks for caches. So one of them sees the other, and no cache stays for ever.
 */
public final class OneCall {
  /** That of the process. Its caches go within three to six seconds. */
  public static final OneCall SHARED = new OneCall(Duration.ofSeconds(3));

  private static final int MOST_CACHES = Runtime.getRuntime().availableProcessors();

  private final Duration round;
  private final Deque<Idle> idle = new ConcurrentLinkedDeque<>();
  private final AtomicInteger caches = new AtomicInteger();
  private final AtomicBoolean watched = new AtomicBoolean();
  private final AtomicInteger rounds = new AtomicInteger();

  private record Idle(PlanCache cache, int since) {}

  OneCall(Duration round) {
    this.round = round;
  }

  /** Returns a workload's result. */
  public double[] run(Workload workload, double[]... operands) {
    Idle last = idle.pollFirst();
    PlanCache cache = last == null ? new PlanCache() : last.cache;
    if (last == null) {
      caches.incrementAndGet();
    }
    try {
      return cache.run(workload, operands);
    } finally {
      giveBack(cache);
    }
  }

  private void giveBack(PlanCache cache) {
    if (caches.get() > MOST_CACHES && idle.size() >= MOST_CACHES) {
      close(cache);
      return;
    }
    idle.addFirst(new Idle(cache, rounds.get()));
    if (!watched.get() && watched.compareAndSet(false, true)) {
      Thread.ofPlatform()
          .name("redblue-idle-plans")
          .daemon()
          .inheritInheritableThreadLocals(false)
          .start(this::watch);
    }
  }

  private void watch() {
    do {
      do {
        Thread.interrupted();
        LockSupport.parkNanos(round.toNanos());
        int now = rounds.incrementAndGet();
        for (Idle each : List.copyOf(idle)) {
          if (now - each.since > 1 && idle.remove(each)) {
            close(each.cache);
          }
        }
      } while (!idle.isEmpty());
      watched.set(false);
    } while (!idle.isEmpty() && watched.compareAndSet(false, true));
  }

  private void close(PlanCache cache) {
    cache.close();
    caches.decrementAndGet();
  }

  /** The caches that are open. */
  int caches() {
    return caches.get();
  }
}
