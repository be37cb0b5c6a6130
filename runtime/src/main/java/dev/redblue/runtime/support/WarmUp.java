package dev.redblue.runtime.support;

import dev.redblue.runtime.internal.os.CpuTime;
import dev.redblue.runtime.internal.os.JitActivity;
import java.time.Duration;
import java.util.function.DoubleSupplier;
import java.util.function.LongSupplier;

/**
 * Decides when code has reached its steady state. The caller times it in rounds, and warm-up is
 * over at the first round that is no faster than those before it and gave the JIT little to do.
 * Times alone would not tell: a kernel that waits for the optimising compiler is steadily slow.
 *
 * <p>The round that ends it is likelier slow than quick, so a fair figure comes from later ones.
 * One thread uses it, from the first round to the last.
 */
public final class WarmUp {
  private static final double FASTER = 0.95;

  private static final long BOXING_BYTES = 16 << 10;

  private final JitActivity jit;
  private final LongSupplier clock;
  private final long deadline;
  private boolean needsBaseline = true;
  private double best = Double.POSITIVE_INFINITY;

  WarmUp(JitActivity jit, LongSupplier clock, Duration patience) {
    this.jit = jit;
    this.clock = clock;
    deadline = clock.getAsLong() + patience.toNanos();
  }

  /** For work on any threads. Past its patience, it ends at any round but the first. */
  public static WarmUp start(Duration patience) {
    return start(JitActivity.byCompilationTime(), patience);
  }

  /** The same for work on these threads and the caller's, which needs no pause between rounds. */
  public static WarmUp start(Duration patience, long[] threads) {
    return start(JitActivity.besides(threads), patience);
  }

  private static WarmUp start(JitActivity jit, Duration patience) {
    return new WarmUp(jit, System::nanoTime, Duration.ofNanos(Haste.of(patience.toNanos())));
  }

  /** Lets the first round be the last, for code that has been through a warm-up before. */
  public void skipBaseline() {
    needsBaseline = false;
  }

  /** Call it before each round. */
  public void beginRound() {
    jit.mark();
  }

  /** Takes the time of one operation in the round, and says whether that round was steady. */
  public boolean endRound(double seconds) {
    boolean compiling = jit.wasBusy();
    boolean first = best == Double.POSITIVE_INFINITY;
    boolean steady = !compiling && (first ? !needsBaseline : seconds >= FASTER * best);
    best = Math.min(best, seconds);
    return steady || (!first && isOverdue());
  }

  /** Runs rounds, each of which returns its time, until one is steady. */
  public void settle(DoubleSupplier round) {
    do {
      beginRound();
    } while (!endRound(round.getAsDouble()));
  }

  /**
   * Vector code allocates until the optimising compiler has had it. Repeats it for as long as the
   * threads do allocate and patience lasts, and returns whether they did.
   */
  public boolean outlastBoxing(long[] threads, Runnable code) {
    boolean boxed = false;
    do {
      long before = CpuTime.allocatedBytes(threads);
      code.run();
      if (CpuTime.allocatedBytes(threads) - before < BOXING_BYTES) {
        break;
      }
      boxed = true;
    } while (!isOverdue());
    return boxed;
  }

  /** Whether its patience has run out. */
  public boolean isOverdue() {
    return clock.getAsLong() - deadline > 0;
  }

  /** A plain round: repeats code for some time, once at least, and returns its mean seconds. */
  public static double repeat(Duration length, Runnable code) {
    long start = System.nanoTime();
    long elapsed;
    int calls = 0;
    do {
      code.run();
      calls++;
      elapsed = System.nanoTime() - start;
    } while (elapsed < length.toNanos());
    return elapsed / 1e9 / calls;
  }
}
