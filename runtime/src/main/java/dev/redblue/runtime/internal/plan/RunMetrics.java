package dev.redblue.runtime.internal.plan;

import dev.redblue.runtime.Phase;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * Adds finished runs to Micrometer's meters, on the caller's thread and so off the workers' path.
 */
public record RunMetrics(MeterRegistry registry) implements Consumer<RunResult> {
  @Override
  public void accept(RunResult run) {
    record(Timer.builder("redblue.run").description("Time of whole runs"), run.seconds());
    for (int shade = 0; shade < run.shades().size(); shade++) {
      RunResult.Shade own = run.shades().get(shade);
      String number = Integer.toString(shade);
      for (Phase phase : Phase.values()) {
        Timer.Builder timer =
            Timer.builder("redblue.phase")
                .description("Time that a shade spent in a phase, for each run")
                .tags("shade", number, "phase", phase.name().toLowerCase(Locale.ROOT));
        record(timer, own.totals()[phase.ordinal()]);
      }
      moved(number, "save", own.savedBytes());
      moved(number, "load", own.loadedBytes());
    }
  }

  private void record(Timer.Builder timer, double seconds) {
    timer.register(registry).record(Math.round(seconds * 1e9), TimeUnit.NANOSECONDS);
  }

  private void moved(String shade, String phase, long bytes) {
    Counter.builder("redblue.moved")
        .description("Bytes that a shade saved or loaded")
        .baseUnit("bytes")
        .tags("shade", shade, "phase", phase)
        .register(registry)
        .increment((double) bytes);
  }
}
