package dev.redblue.runtime.internal.exec;

import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.locks.LockSupport;

/**
 * How far each shade has come. The barrier and the hand-over of single values both rest on it.
 *
 * <p>A shade publishes rising marks, and another awaits one. What the first wrote before it
 * published, the second sees once it returns.
 *
 * <p>For a barrier the shades form up to four trees. Each awaits a mark from its children,
 * publishes it, and awaits it from the roots. That takes at most 5 k reads, and one hop for up to
 * four shades.
 *
 * <p>A waiter spins, then yields, then parks. Before parking it announces itself and looks at the
 * mark again; a publisher writes the mark and then looks for those that sleep on it. All four
 * accesses are volatile, so one of the two sees the other. With anything weaker a wake-up could be
 * lost.
 */
public final class Progress {
  /** How long a waiter stays awake. */
  public static final long PATIENCE_NANOS = 1_000_000;

  /** Ints from one counter to the next: two cache lines, since they are fetched in pairs. */
  private static final int STRIDE = 32;

  private static final int FAN_IN = 4;

  private static final long SPIN_NANOS = 150_000;
  private static final long SHORT_PATIENCE_NANOS = 10_000;
  private static final int SPINS_A_LOOK = 16;
  private static final int LONG_WAITS_TO_GIVE_UP = 3;

  private final int shades;
  private final boolean crowded;
  private final AtomicIntegerArray counters;
  private final AtomicReferenceArray<Thread> sleeping;

  /** For each shade, a bit for each that sleeps on one of its marks. */
  private final AtomicLongArray sleepers;

  private final int words;

  /** Each shade's count of waits in a row that outlasted its patience; only it touches that. */
  private final int[] longWaits;

  private volatile boolean aborted;

  /** Where shades are crowded onto fewer CPUs, spinning only keeps the awaited one from running. */
  public Progress(int shades, boolean crowded) {
    this.shades = shades;
    this.crowded = crowded;
    counters = new AtomicIntegerArray((shades + 2) * STRIDE);
    sleeping = new AtomicReferenceArray<>(shades);
    words = Math.ceilDiv(shades, Long.SIZE);
    sleepers = new AtomicLongArray(shades * words);
    longWaits = new int[shades * STRIDE];
  }

  /** Puts every mark back to 0. No shade may be running. */
  public void reset() {
    for (int shade = 0; shade < shades; shade++) {
      counters.setPlain(markIndex(shade), 0);
    }
    if (aborted) {
      aborted = false;
    }
  }

  /** Ends every wait, now and until the next reset. Any thread may call it. */
  public void abort() {
    aborted = true;
    for (int shade = 0; shade < shades; shade++) {
      LockSupport.unpark(sleeping.get(shade));
    }
  }

  /** Whether the run is to stop. Any thread may call it. */
  public boolean isAborted() {
    return aborted;
  }

  /** Publishes a mark. Only that shade may call it. */
  public void publish(int shade, int mark) {
    counters.set(markIndex(shade), mark);
    for (int word = 0; word < words; word++) {
      for (long bits = sleepers.get(shade * words + word); bits != 0; bits &= bits - 1) {
        int sleeper = word * Long.SIZE + Long.numberOfTrailingZeros(bits);
        if (counters.get(wantedIndex(sleeper)) <= mark) {
          LockSupport.unpark(sleeping.get(sleeper));
        }
      }
    }
  }

  /** Whether a shade has published this mark or a later one. */
  public boolean hasReached(int shade, int mark) {
    return counters.get(markIndex(shade)) >= mark;
  }

  /** Meets all shades. Returns false if the run was aborted first. */
  public boolean barrier(int shade, int mark) {
    if (shades == 1) {
      return true;
    }
    if (!awaitAll(shade, firstChild(shade), mark)) {
      return false;
    }
    publish(shade, mark);
    return awaitAll(shade, 0, mark);
  }

  static int firstChild(int shade) {
    return FAN_IN * (shade + 1);
  }

  static int endOfSiblings(int first, int shades) {
    return Math.min(shades, first + FAN_IN);
  }

  private boolean awaitAll(int shade, int first, int mark) {
    for (int other = first; other < endOfSiblings(first, shades); other++) {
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
    int word = other * words + shade / Long.SIZE;
    sleeping.set(shade, Thread.currentThread());
    counters.set(wantedIndex(shade), mark);
    sleepers.getAndAdd(word, 1L << shade);
    // With the interrupt flag set, park would return at once.
    boolean interrupted = Thread.interrupted();
    if (!hasReached(other, mark) && !aborted) {
      LockSupport.park(this);
    }
    sleepers.getAndAdd(word, -(1L << shade));
    sleeping.set(shade, null);
    if (interrupted && !(Thread.currentThread() instanceof Worker)) {
      Thread.currentThread().interrupt();
    }
  }

  /** The mark that a sleeping shade awaits. */
  private static int wantedIndex(int shade) {
    return markIndex(shade) + 1;
  }

  private static int markIndex(int shade) {
    return (shade + 1) * STRIDE;
  }
}
