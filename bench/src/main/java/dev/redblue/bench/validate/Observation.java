package dev.redblue.bench.validate;

import dev.redblue.runtime.Measurement;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What the workers timed and counted in one run.
 *
 * @param phases the mean seconds of a shade in each phase
 * @param moved the most bytes that a shade loaded, plus the most that a shade saved
 */
record Observation(List<Double> phases, long moved) {
  static Observation of(Measurement run) {
    int shades = run.timeline().shades();
    long loaded = IntStream.range(0, shades).mapToLong(run::loadedBytes).max().orElse(0);
    long saved = IntStream.range(0, shades).mapToLong(run::savedBytes).max().orElse(0);
    return new Observation(Forecast.phases(run.timeline()), loaded + saved);
  }
}
