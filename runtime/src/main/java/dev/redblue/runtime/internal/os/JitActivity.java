package dev.redblue.runtime.internal.os;

import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Tells whether the JIT was at work during a stretch of time. One thread uses it. */
public interface JitActivity {
  /** Starts a stretch. */
  void mark();

  /** Whether it took a good part of the stretch. If so, it has been given time to finish. */
  boolean wasBusy();

  /** By the JVM's own count, which takes a pause: it has only the compilations that have ended. */
  static JitActivity byCompilationTime() {
    return new JitActivity() {
      // The share of a stretch that the JIT may take, for code off the hot path.
      private static final double SHARE = 0.2;

      private long start;
      private long compiled;

      @Override
      public void mark() {
        start = System.nanoTime();
        compiled = compiledNanos();
      }

      @Override
      public boolean wasBusy() {
        long length = System.nanoTime() - start;
        CpuTime.awaitQuiet();
        return compiledNanos() - compiled > SHARE * length;
      }

      private static long compiledNanos() {
        CompilationMXBean jit = ManagementFactory.getCompilationMXBean();
        return jit != null && jit.isCompilationTimeMonitoringSupported()
            ? TimeUnit.MILLISECONDS.toNanos(jit.getTotalCompilationTime())
            : 0;
      }
    };
  }

  /** By the CPU time of all threads but these and the caller's. */
  static JitActivity besides(long[] threads) {
    return new JitActivity() {
      // Threads that outlast so many waits are the application's, and they will not stop.
      private static final int MOST_VAIN_WAITS = 4;

      private CpuTime.@Nullable Background background;
      private int vainWaits;

      @Override
      public void mark() {
        background = new CpuTime.Background(threads);
      }

      @Override
      public boolean wasBusy() {
        if (background == null || vainWaits == MOST_VAIN_WAITS || !background.wasBusy()) {
          return false;
        }
        vainWaits += CpuTime.awaitQuiet() ? 0 : 1;
        return true;
      }
    };
  }
}
