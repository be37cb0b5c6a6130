package dev.redblue.cli.run;

import dev.redblue.runtime.support.Cluster;
import dev.redblue.runtime.support.WarmUp;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Times a run in its steady state. The timed batch starts once the {@link WarmUp} is over, and
 * counts however it turns out.
 *
 * @param <T> what a run returns
 */
final class Stopwatch<T> {
  private static final int LEAST_RUNS = 5;
  private static final int MOST_RUNS = 10_000;

  /** After this long a batch ends short of its least runs, and warm-up ends unsteady. */
  private static final int PATIENCE_SECONDS = 5;

  private final Supplier<T> run;
  private final ToDoubleFunction<T> seconds;
  private final double batchSeconds;
  private int made;

  Stopwatch(Supplier<T> run, ToDoubleFunction<T> seconds, double batchSeconds) {
    this.run = run;
    this.batchSeconds = batchSeconds;
    this.seconds = seconds;
  }

  /** The timed runs, quickest first: so many, or else a batch. */
  List<T> time(@Nullable Integer repeats) {
    WarmUp warmUp = WarmUp.start(Duration.ofSeconds(PATIENCE_SECONDS));
    do {
      warmUp.beginRound();
    } while (!agreed(warmUp.endRound(median(batch(null, 1)))));
    return batch(repeats, LEAST_RUNS);
  }

  /** The number of runs so far, timed or not. */
  int made() {
    return made;
  }

  private List<T> batch(@Nullable Integer count, int least) {
    List<T> runs = new ArrayList<>();
    long start = System.nanoTime();
    do {
      runs.add(run.get());
      made++;
    } while (count == null
        ? agreed(wantsMore(runs.size(), least, since(start)))
        : runs.size() < count);
    runs.sort(Comparator.comparingDouble(seconds));
    return runs;
  }

  /** The processes of a cluster must make equally many runs. */
  private static boolean agreed(boolean own) {
    return Boolean.parseBoolean(
        Cluster.fromLeader("whether to run again", () -> String.valueOf(own)));
  }

  private boolean wantsMore(int runs, int least, double elapsed) {
    return runs < MOST_RUNS && elapsed < (runs < least ? PATIENCE_SECONDS : batchSeconds);
  }

  private double median(List<T> sorted) {
    return seconds.applyAsDouble(sorted.get(sorted.size() / 2));
  }

  static double since(long nanoTime) {
    return (double) (System.nanoTime() - nanoTime) / 1e9;
  }
}
