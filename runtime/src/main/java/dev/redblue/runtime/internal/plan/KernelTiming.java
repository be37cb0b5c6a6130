package dev.redblue.runtime.internal.plan;

import dev.redblue.runtime.internal.predict.Timing;
import java.time.Duration;
import java.util.Arrays;
import java.util.function.Consumer;

/** Times each node's kernel in whole runs. */
final class KernelTiming {
  static final Duration PATIENCE = Duration.ofSeconds(2);
  static final Duration ROUND = Duration.ofMillis(100);
  private static final int TIMED_RUNS = 5;

  private KernelTiming() {}

  /** The median seconds, from runs that fill in each node's nanoseconds. */
  static double[] medians(int nodes, Consumer<long[]> run) {
    long[][] nanos = new long[TIMED_RUNS][nodes];
    Arrays.stream(nanos).forEach(run);
    double[] seconds = new double[nodes];
    Arrays.setAll(
        seconds,
        node ->
            Timing.of(Arrays.stream(nanos).mapToDouble(n -> n[node] / 1e9).toArray(), false)
                .seconds());
    return seconds;
  }
}
