package dev.redblue.scheduler;

import java.time.Duration;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/** How long {@code auto} and {@code exact} search, and from where. Immutable. */
public final class SearchOptions {
  /** A short search whose length follows from the size of the graph, with seed 0. */
  public static final SearchOptions DEFAULT = new SearchOptions(null, -1, 0, null, -1, _ -> {});

  private final @Nullable Duration timeLimit;
  private final long steps;
  private final long seed;
  private final @Nullable Strategy start;
  private final long slowMemory;
  private final DoubleConsumer progress;

  private SearchOptions(
      @Nullable Duration timeLimit,
      long steps,
      long seed,
      @Nullable Strategy start,
      long slowMemory,
      DoubleConsumer progress) {

    this.timeLimit = timeLimit;
    this.steps = steps;
    this.seed = seed;
    this.start = start;
    this.slowMemory = slowMemory;
    this.progress = progress;
  }

  /** Searches for at most this long. A first strategy is made however long that takes. */
  public SearchOptions withTimeLimit(Duration limit) {
    if (limit.isNegative()) {
      throw new InputException("the time limit must not be negative, but is " + limit);
    }
    return new SearchOptions(limit, steps, seed, start, slowMemory, progress);
  }

  /** Tries this many changes. Without a time limit, a seed then always gives one strategy. */
  public SearchOptions withSteps(long budget) {
    if (budget < 0) {
      throw new InputException("the number of steps must not be negative, but is " + budget);
    }
    return new SearchOptions(timeLimit, budget, seed, start, slowMemory, progress);
  }

  /** Seeds the random choices. */
  public SearchOptions withSeed(long other) {
    return new SearchOptions(timeLimit, steps, other, start, slowMemory, progress);
  }

  /** Improves a strategy that is valid for the problem. The result costs no more than it. */
  public SearchOptions withStart(Strategy strategy) {
    return new SearchOptions(timeLimit, steps, seed, strategy, slowMemory, progress);
  }

  /**
   * Bounds the {@linkplain Checker#slowMemoryPeak peak of slow memory}, in the graph's units of
   * size. Any scheduler that does not meet it throws a {@link SlowMemoryException}.
   */
  public SearchOptions withSlowMemory(long size) {
    if (size < 0) {
      throw new InputException("slow memory must not be negative, but is " + size);
    }
    return new SearchOptions(timeLimit, steps, seed, start, size, progress);
  }

  /** Reports the cost of each better strategy, from any thread but from one at a time. */
  public SearchOptions withProgress(DoubleConsumer listener) {
    return new SearchOptions(timeLimit, steps, seed, start, slowMemory, listener);
  }

  /** The time limit, if one is set. */
  public Optional<Duration> timeLimit() {
    return Optional.ofNullable(timeLimit);
  }

  /** The budget of steps, if one is set. */
  public OptionalLong steps() {
    return steps < 0 ? OptionalLong.empty() : OptionalLong.of(steps);
  }

  /** The seed. */
  public long seed() {
    return seed;
  }

  /** The strategy to improve, if one is set. */
  public Optional<Strategy> start() {
    return Optional.ofNullable(start);
  }

  /** The bound on slow memory, if one is set. */
  public OptionalLong slowMemory() {
    return slowMemory < 0 ? OptionalLong.empty() : OptionalLong.of(slowMemory);
  }

  /** Who hears of each better strategy. */
  public DoubleConsumer progress() {
    return progress;
  }
}
