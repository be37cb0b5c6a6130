package dev.redblue.cli.run;

import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.util.function.DoubleSupplier;

/**
 * Repeats a run until it is steady: for a while it has got no faster and the JIT has had nothing to
 * do. Times alone would not tell, since a kernel that waits for the optimising compiler is steadily
 * slow.
 */
final class WarmUp {
  private static final double CALM_SECONDS = 0.15;
  private static final int CALM_RUNS = 2;
  private static final double FASTER = 0.95;

  /** The share of the time that the JIT may take in a steady state, for code off the hot path. */
  private static final double COMPILING = 0.05;

  private static final double MOST_SECONDS = 4;

  private WarmUp() {}

  /** Takes a run that returns its seconds, and returns how many were made. */
  static int until(DoubleSupplier run) {
    long start = System.nanoTime();
    double best = run.getAsDouble();
    int runs = 1;
    boolean steady = false;
    while (!steady && since(start) < MOST_SECONDS) {
      long calm = System.nanoTime();
      double compiled = compilerSeconds();
      double before = best;
      for (int i = 0; since(calm) < (i < CALM_RUNS ? MOST_SECONDS / 2 : CALM_SECONDS); i++) {
        best = Math.min(best, run.getAsDouble());
        runs++;
      }
      steady = best >= FASTER * before && compilerSeconds() - compiled <= COMPILING * since(calm);
    }
    return runs;
  }

  static double since(long nanoTime) {
    return (double) (System.nanoTime() - nanoTime) / 1e9;
  }

  private static double compilerSeconds() {
    CompilationMXBean jit = ManagementFactory.getCompilationMXBean();
    return jit != null && jit.isCompilationTimeMonitoringSupported()
        ? (double) jit.getTotalCompilationTime() / 1e3
        : 0;
  }
}
