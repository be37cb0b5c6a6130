package dev.redblue.runtime.internal.exec;

import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.locks.LockSupport;

/**
 * How far each shade has come. The barrier and the hand-over of single values both rest on it.
 *
 * <p>A shade publishes rising marks, and another awaits one. What the first wrote before it
 * published, the second sees once it returns. A barrier is: publish a mark, await it from all.
 *
 * <p>A waiter spins, then yields, then parks. Before parking it announces itself and looks at the
 * mark again; a publisher writes the mark and then looks for sleepers. All four accesses are
 * volatile, so one of the two sees the other. With anything weaker a wake-up could be lost.
 */
public final class Progress {
  /** How long a waiter stays awake. */
  public static final long PATIENCE_NANOS = 1_000_000;

  /** Ints from one counter to the next: two cache lines, since they are fetched in pairs. */
  private static final int STRIDE = 32;

  private static final int SLEEPERS = STRIDE;
  private static final long SPIN_NANOS = 150_000;
  private static final long SHORT_PATIENCE_NANOS = 10_000;
  private static final int SPINS_A_LOOK = 16;
  private static final int LONG_WAITS_TO_GIVE_UP = 3;

  private final int shades;
  private final boolean crowded;
  private final AtomicIntegerArray counters;
  private final AtomicReferenceArray<Thread> sleeping;

  /** Each shade's count of waits in a row that outlasted its patience; only it touches that. */
  private final int[] longWaits;

  private volatile boolean aborted;

  /** Where shades are crowded onto fewer CPUs, spinning only keeps the awaited one from running. */
  public Progress(int shades, boolean crowded) {
    this.shades = shades;
    this.crowded = crowded;
    counters = new AtomicIntegerArray((shades + 3) * STRIDE);
    sleeping = new AtomicReferenceArray<>(shades);
    longWaits = new int[shades * STRIDE];
  }

  /** Puts every mark back to 0. No shade may be running. */
  public void reset() {
    for (int shade = 0; shade < shades; shade++) {
      counters.set(markIndex(shade), 0);
    }
    aborted = false;
  }

  /** Ends every wait, now and until the next reset. Any thread may call it. */
  public void abort() {
    aborted = true;
    wakeSleepers();
  }

  /** Whether the run is to stop. Any thread may call it. */
  public boolean isAborted() {
    return aborted;
  }

  /** Publishes a mark. Only that shade may call it. */
  public void publish(int shade, int mark) {
    counters.set(markIndex(shade), mark);
    if (counters.get(SLEEPERS) > 0) {
      wakeSleepers();
    }
  }

  /** Whether a shade has published this mark or a later one. */
  public boolean hasReached(int shade, int mark) {
    return counters.get(markIndex(shade)) >= mark;
  }

  /** Meets all shades. Returns false if the run was aborted first. */
  public boolean barrier(int shade, int mark) {
    publish(shade, mark);
    for (int other = 0; other < shades; other++) {
      if (!hasReached(other, mark) && !await(shade, other, mark)) {
        return false;
      }
    }
    return true;
  }

  /** Waits for another shade's mark. Returns false if the run was aborted first. */
  @SuppressWarnings("ThreadPriorityCheck") // Yielding is only a stage between spinning and parking.
  public boolean await(int shade, int other, int mark) {
    // Behind a slow kernel, wait after wait is long, and spinning through each start would add up.
    boolean hopeful = longWaits[shade * STRIDE] < LONG_WAITS_TO_GIVE_UP;
    long patience = hopeful ? PATIENCE_NANOS : SHORT_PATIENCE_NANOS;
    long spin = crowded ? 0 : Math.min(SPIN_NANOS, patience);
    long start = System.nanoTime();
    long waited = 0;
    while (!hasReached(other, mark)) {
      if (aborted) {
        return false;
      }
      if (waited < spin) {
        for (int i = 0; i < SPINS_A_LOOK && !hasReached(other, mark); i++) {
          Thread.onSpinWait();
        }
      } else if (waited < patience) {
        if (!crowded && Thread.currentThread() instanceof Worker worker) {
          worker.yielding.offer();
        } else {
          Thread.yield();
        }
      } else {
        park(shade, other, mark);
      }
      waited = System.nanoTime() - start;
    }
    int streak = Math.min(LONG_WAITS_TO_GIVE_UP, longWaits[shade * STRIDE] + 1);
    longWaits[shade * STRIDE] = waited > PATIENCE_NANOS ? streak : 0;
    return true;
  }

  private void park(int shade, int other, int mark) {
    sleeping.set(shade, Thread.currentThread());
    counters.incrementAndGet(SLEEPERS);
    // A kernel may have left the interrupt flag set, and park would then return at once.
    Thread.interrupted();
    if (!hasReached(other, mark) && !aborted) {
      LockSupport.park(this);
    }
    counters.decrementAndGet(SLEEPERS);
    sleeping.set(shade, null);
  }

  private void wakeSleepers() {
    for (int shade = 0; shade < shades; shade++) {
      LockSupport.unpark(sleeping.get(shade));
    }
  }

  private static int markIndex(int shade) {
    return (shade + 2) * STRIDE;
  }
}
