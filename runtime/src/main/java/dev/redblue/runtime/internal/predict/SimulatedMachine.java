package dev.redblue.runtime.internal.predict;

import java.util.HashMap;
import java.util.Map;

/** A machine that is not this one: what was stated of it, and the times of its profile. */
public record SimulatedMachine(Map<Figure, Double> stated, Map<String, Timing> times) {
  private static final long TYPICAL_CACHE = 1 << 20;

  /** What can be stated. */
  public enum Figure {
    CORES,
    PROCESSES,
    MEMORY,
    CACHE,
    SECONDS_PER_WORK,
    G,
    LATENCY,
    NETWORK_G,
    NETWORK_LATENCY
  }

  /** One of which only the cores are stated. */
  public static SimulatedMachine of(int cores, Map<String, Timing> times) {
    return new SimulatedMachine(Map.of(Figure.CORES, (double) cores), times);
  }

  /** The same with one more figure. */
  public SimulatedMachine with(Figure figure, double value) {
    Map<Figure, Double> more = new HashMap<>(stated);
    more.put(figure, value);
    return new SimulatedMachine(more, times);
  }

  double get(Figure figure, double otherwise) {
    return stated.getOrDefault(figure, otherwise);
  }

  /** Those of each process. */
  public int cores() {
    return (int) get(Figure.CORES, 1);
  }

  /** How many there are. */
  public int processes() {
    return (int) get(Figure.PROCESSES, 1);
  }

  /** The bytes of each process. */
  public long memory() {
    return (long) get(Figure.MEMORY, Double.POSITIVE_INFINITY);
  }

  /** A core's private cache. */
  public long cacheBytes() {
    return (long) get(Figure.CACHE, TYPICAL_CACHE);
  }
}
