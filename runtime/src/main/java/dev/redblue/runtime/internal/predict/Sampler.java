package dev.redblue.runtime.internal.predict;

import dev.redblue.runtime.Phase;
import dev.redblue.runtime.internal.exec.Cancellation;
import dev.redblue.runtime.internal.exec.Pass;
import dev.redblue.runtime.internal.exec.WorkerCounters;
import dev.redblue.runtime.internal.exec.WorkerPool;
import dev.redblue.runtime.internal.exec.Workspace;
import dev.redblue.runtime.internal.os.CpuTime;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Times probes, and resists two kinds of noise. A sample during which a worker lost its CPU is
 * taken again. A round of samples is taken again while the JIT is at work or the time still falls.
 */
final class Sampler {
  private static final long SAMPLE_NANOS = 2_000_000;
  private static final int MOST_OPERATIONS = 50_000;
  private static final int SAMPLES = 7;
  private static final int LEAST_SAMPLES = 3;

  /** A round of slow samples ends after this long, once it has the least of them. */
  private static final long ROUND_NANOS = 35_000_000;

  private static final int DISPATCHES = 101;
  private static final int ATTEMPTS_A_SAMPLE = 3;
  private static final int MOST_ROUNDS = 10;
  private static final double SETTLED = 0.95;
  private static final double LEAST_CPU_SHARE = 0.9;
  private static final long WAKING_NANOS = 300_000;

  private static final Set<String> COMPILED = ConcurrentHashMap.newKeySet();

  /** The code that allocates however long it has run. */
  private static final Set<String> ALLOCATING = ConcurrentHashMap.newKeySet();

  private static final long BOXING_NANOS = 3_000_000_000L;
  private static final long BOXING_BYTES = 16 << 10;

  private final WorkerPool pool;
  private final Cancellation cancellation;
  private int taken;
  private int disturbed;

  Sampler(WorkerPool pool, Cancellation cancellation) {
    this.pool = pool;
    this.cancellation = cancellation;
  }

  /** The share of all samples that had to be taken again. */
  double disturbedShare() {
    return taken == 0 ? 0 : (double) disturbed / taken;
  }

  /** The time of one of the probe's operations. */
  Timing time(Probe probe) {
    int cycles = 1;
    long deadline = System.nanoTime() + BOXING_NANOS;
    int mostCycles = Math.max(1, MOST_OPERATIONS / probe.operations());
    double previous = COMPILED.contains(probe.code()) ? 0 : Double.POSITIVE_INFINITY;
    Workspace workspace = probe.open(pool, cycles);
    try {
      for (int round = 1; ; round++) {
        pass(workspace);
        for (long nanos; cycles < mostCycles && (nanos = pass(workspace)) < SAMPLE_NANOS / 2; ) {
          cycles = (int) Math.min(mostCycles, cycles * SAMPLE_NANOS / Math.max(1, nanos));
          Workspace longer = probe.open(pool, cycles);
          workspace.close();
          workspace = longer;
          pass(workspace);
        }
        if (warmsUpBoxing(probe, workspace, deadline)) {
          // The time of a cycle has changed beyond recognition.
          round--;
          continue;
        }
        int takenBefore = taken;
        int disturbedBefore = disturbed;
        CpuTime.Background background = new CpuTime.Background(pool.threads(probe.shades()));
        Timing timing = round(probe, workspace, (double) cycles * probe.operations());
        boolean compiling = background.wasBusy();
        if (round == MOST_ROUNDS || (!compiling && timing.seconds() >= SETTLED * previous)) {
          COMPILED.add(probe.code());
          return timing;
        }
        taken = takenBefore;
        disturbed = disturbedBefore;
        previous = timing.seconds();
        if (compiling && !CpuTime.awaitQuiet() && round > MOST_ROUNDS / 3) {
          // It is not the JIT, then, but the caller's other threads, and they will not stop.
          round = MOST_ROUNDS - 1;
        }
      }
    } finally {
      workspace.close();
    }
  }

  /**
   * Vector code is steadily slow until the optimising compiler has had it, and allocates until
   * then. Runs the probe for as long as it does, and returns whether it did.
   */
  private boolean warmsUpBoxing(Probe probe, Workspace workspace, long deadline) {
    long[] threads = pool.threads(probe.shades());
    boolean boxed = false;
    while (!ALLOCATING.contains(probe.code())) {
      long before = CpuTime.allocatedBytes(threads);
      pass(workspace);
      if (CpuTime.allocatedBytes(threads) - before < BOXING_BYTES) {
        break;
      }
      boxed = true;
      if (System.nanoTime() - deadline > 0) {
        ALLOCATING.add(probe.code());
      }
    }
    return boxed;
  }

  private Timing round(Probe probe, Workspace workspace, double operations) {
    double[] all = new double[SAMPLES * ATTEMPTS_A_SAMPLE];
    double[] clean = new double[SAMPLES];
    int attempts = 0;
    int cleanCount = 0;
    boolean watched = probe.isBusy() && !pool.isCrowded(probe.shades());
    long[] threads = pool.threads(watched ? probe.shades() : 0);
    long roundStart = System.nanoTime();
    while (cleanCount < SAMPLES && attempts < all.length) {
      long[] before = CpuTime.of(threads);
      long start = System.nanoTime();
      double seconds = pass(workspace) / 1e9 / operations;
      long end = System.nanoTime();
      all[attempts++] = seconds;
      if (hadCpus(workspace, before, CpuTime.of(threads), end - start)) {
        clean[cleanCount++] = seconds;
      }
      boolean enough = cleanCount >= LEAST_SAMPLES || attempts >= LEAST_SAMPLES * ATTEMPTS_A_SAMPLE;
      if (enough && end - roundStart > ROUND_NANOS) {
        break;
      }
    }
    taken += attempts;
    disturbed += attempts - cleanCount;
    return cleanCount >= LEAST_SAMPLES
        ? Timing.of(Arrays.copyOf(clean, cleanCount), false)
        : Timing.of(Arrays.copyOf(all, attempts), true);
  }

  private static boolean hadCpus(Workspace workspace, long[] before, long[] after, long wall) {
    long longest = 0;
    for (int shade = 0; shade < before.length; shade++) {
      long own = workspace.counters().get(shade).elapsed();
      longest = Math.max(longest, own);
      if (before[shade] >= 0 && after[shade] - before[shade] < LEAST_CPU_SHARE * own) {
        return false;
      }
    }
    return before.length == 0 || longest + WAKING_NANOS >= LEAST_CPU_SHARE * wall;
  }

  private long pass(Workspace workspace) {
    workspace.execute(Pass.running(Pass.WHOLE), cancellation);
    List<WorkerCounters> counters = workspace.counters();
    // A shade that starts late is no slower for that, unless it has had to wait for a CPU.
    long slowest =
        pool.isCrowded(counters.size())
            ? workspace.span()
            : counters.stream().mapToLong(WorkerCounters::elapsed).max().orElse(0);
    return slowest - counters.stream().mapToLong(t -> t.nanos(Phase.LOAD)).sum() / counters.size();
  }

  /** What the caller of a probe waits beyond its span: for the workers to wake, and for itself. */
  Timing dispatch(Probe probe, int cycles) {
    double[] seconds = new double[DISPATCHES];
    try (Workspace workspace = probe.open(pool, cycles)) {
      for (int run = 0; run < seconds.length; run++) {
        seconds[run] =
            (workspace.execute(Pass.running(Pass.WHOLE), cancellation) - workspace.span()) / 1e9;
      }
    }
    return Timing.of(seconds, false);
  }
}
