package dev.redblue.runtime.internal.predict;

import dev.redblue.runtime.Phase;
import dev.redblue.runtime.internal.exec.Cancellation;
import dev.redblue.runtime.internal.exec.Pass;
import dev.redblue.runtime.internal.exec.WorkerCounters;
import dev.redblue.runtime.internal.exec.WorkerPool;
import dev.redblue.runtime.internal.exec.Workspace;
import dev.redblue.runtime.internal.os.CpuTime;
import dev.redblue.runtime.support.Haste;
import dev.redblue.runtime.support.WarmUp;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/**
 * Times probes, and resists two kinds of noise. A sample during which a worker lost its CPU is
 * taken again. A round of samples is taken again until the {@link WarmUp} is over.
 */
final class Sampler {
  private static final long SAMPLE_NANOS = Haste.of(2_000_000);
  private static final int MOST_OPERATIONS = 50_000;
  private static final int SAMPLES = 7;
  private static final int LEAST_SAMPLES = 3;

  /** A round of slow samples ends after this long, once it has the least of them. */
  private static final long ROUND_NANOS = Haste.of(35_000_000);

  private static final int DISPATCHES = 101;
  private static final int ATTEMPTS_A_SAMPLE = 3;

  private static final double LEAST_CPU_SHARE = 0.9;
  private static final double USUAL_SHARE = 0.9;
  private static final long WAKING_NANOS = 300_000;

  private static final Set<String> COMPILED = ConcurrentHashMap.newKeySet();

  /** The code that allocates however long it has run. */
  private static final Set<String> ALLOCATING = ConcurrentHashMap.newKeySet();

  private static final Duration PATIENCE = Duration.ofSeconds(3);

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

  void checkCancellation() {
    cancellation.check();
  }

  /** The time of one of the probe's operations. */
  Timing time(Probe probe) {
    int cycles = 1;

    int mostCycles = Math.max(1, MOST_OPERATIONS / probe.operations());
    long[] threads = pool.threads(probe.shades());
    WarmUp warmUp = WarmUp.start(PATIENCE, threads);

    if (COMPILED.contains(probe.code())) {
      warmUp.skipBaseline();
    }
    Workspace workspace = probe.open(pool, cycles);
    try {
      while (true) {
        pass(workspace);
        for (long nanos; cycles < mostCycles && (nanos = pass(workspace)) < SAMPLE_NANOS / 2; ) {
          cycles = (int) Math.min(mostCycles, cycles * SAMPLE_NANOS / Math.max(1, nanos));
          Workspace longer = probe.open(pool, cycles);
          workspace.close();
          workspace = longer;
          pass(workspace);
        }
        if (outlastsBoxing(probe, workspace, warmUp)) {
          // The time of a cycle has changed beyond recognition.

          continue;
        }
        int takenBefore = taken;
        int disturbedBefore = disturbed;
        warmUp.beginRound();
        Timing timing = round(probe, workspace, (double) cycles * probe.operations());
        if (warmUp.endRound(timing.seconds())) {
          COMPILED.add(probe.code());
          return timing;
        }
        taken = takenBefore;
        disturbed = disturbedBefore;
      }
    } finally {
      workspace.close();
    }
  }

  /**
   * A time, and the share of their CPUs that the workers had meanwhile, beside what they have when
   * alone.
   */
  record Glance(double seconds, double cpuShare) {}

  /** The time just now, from a few samples that are all kept. */
  Glance glance(Probe probe, int cycles, int samples) {
    if (!COMPILED.contains(probe.code())) {
      time(probe);
    }
    long[] threads = pool.threads(probe.shades());
    try (Workspace workspace = probe.open(pool, cycles)) {
      double[] seconds = new double[samples];
      pass(workspace);
      long[] before = CpuTime.of(threads);
      long start = System.nanoTime();
      Arrays.setAll(seconds, _ -> pass(workspace) / 1e9 / cycles);
      long wall = System.nanoTime() - start;
      long[] after = CpuTime.of(threads);
      long had = IntStream.range(0, threads.length).mapToLong(i -> after[i] - before[i]).sum();
      boolean watched = before[0] >= 0 && !pool.isCrowded(probe.shades());
      double share = watched ? had / (USUAL_SHARE * wall * threads.length) : 1;
      return new Glance(Timing.of(seconds, false).seconds(), share);
    }
  }

  private boolean outlastsBoxing(Probe probe, Workspace workspace, WarmUp warmUp) {
    boolean boxed =
        !probe.allocates()
            && !ALLOCATING.contains(probe.code())
            && warmUp.outlastBoxing(pool.threads(probe.shades()), () -> pass(workspace));
    if (boxed && warmUp.isOverdue()) {
      ALLOCATING.add(probe.code());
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
  Timing dispatch(Probe probe, int cycles, boolean brief) {
    double[] seconds = new double[DISPATCHES];
    try (Workspace workspace = probe.open(pool, cycles)) {
      if (brief) {
        workspace.allowBriefRuns();
      }
      for (int run = 0; run < seconds.length; run++) {
        seconds[run] =
            (workspace.execute(Pass.running(Pass.WHOLE), cancellation) - workspace.span()) / 1e9;
      }
    }
    return Timing.of(seconds, false);
  }
}
