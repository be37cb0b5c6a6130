package dev.redblue.cli.run;

import dev.redblue.runtime.internal.os.CpuTime;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Times a run in its steady state. It runs batches until one is no faster than those before it and
 * gives the JIT next to nothing to do; those before it are the warm-up. Times alone would not tell:
 * a kernel that waits for the optimising compiler, or shares its core with it, is steadily slow.
 *
 * @param <T> what a run returns
 */
final class Stopwatch<T> {
  private static final int LEAST_RUNS = 5;
  private static final int MOST_RUNS = 10_000;
  private static final double FASTER = 0.95;

  /** Warm-up ends at a batch that is no faster, which would favour a disturbed one. */
  private static final double DISTURBED = 1.15;

  private static final int MOST_RETAKES = 2;

  /** The share of a batch's time that the JIT may take, for code off the hot path. */
  private static final double COMPILING = 0.2;

  /** After this long a batch ends short of its least runs, and warm-up ends unsteady. */
  private static final double PATIENCE_SECONDS = 5;

  private final Supplier<T> run;
  private final ToDoubleFunction<T> seconds;
  private final double batchSeconds;
  private int made;

  Stopwatch(Supplier<T> run, ToDoubleFunction<T> seconds, double batchSeconds) {
    this.run = run;
    this.batchSeconds = batchSeconds;
    this.seconds = seconds;
  }

  /** The timed runs, quickest first: so many, or else the steady batch. */
  List<T> time(@Nullable Integer repeats) {
    List<T> steady = settle();
    return repeats == null ? steady : batch(repeats);
  }

  /** The number of runs so far, timed or not. */
  int made() {
    return made;
  }

  private List<T> settle() {
    long start = System.nanoTime();
    double best = median(batch(1));
    double compiled = compilerSeconds();
    int retakes = 0;
    while (true) {
      long began = System.nanoTime();
      List<T> runs = batch(null);
      double took = since(began);
      double before = compiled;
      compiled = compilerSeconds();
      boolean steady = compiled - before <= COMPILING * took && median(runs) >= FASTER * best;
      boolean retake = steady && median(runs) > DISTURBED * best && ++retakes <= MOST_RETAKES;
      if ((steady && !retake) || since(start) > PATIENCE_SECONDS) {
        return runs;
      }
      best = Math.min(best, median(runs));
    }
  }

  private List<T> batch(@Nullable Integer count) {
    List<T> runs = new ArrayList<>();
    long start = System.nanoTime();
    do {
      runs.add(run.get());
      made++;
    } while (count == null ? wantsMore(runs.size(), since(start)) : runs.size() < count);
    runs.sort(Comparator.comparingDouble(seconds));
    return runs;
  }

  private boolean wantsMore(int runs, double elapsed) {
    return runs < MOST_RUNS && elapsed < (runs < LEAST_RUNS ? PATIENCE_SECONDS : batchSeconds);
  }

  private double median(List<T> sorted) {
    return seconds.applyAsDouble(sorted.get(sorted.size() / 2));
  }

  static double since(long nanoTime) {
    return (double) (System.nanoTime() - nanoTime) / 1e9;
  }

  /** A compilation counts only once it has ended, so this waits for those under way. */
  private static double compilerSeconds() {
    CpuTime.awaitQuiet();
    CompilationMXBean jit = ManagementFactory.getCompilationMXBean();
    return jit != null && jit.isCompilationTimeMonitoringSupported()
        ? (double) jit.getTotalCompilationTime() / 1e3
        : 0;
  }
}
