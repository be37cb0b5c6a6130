package dev.redblue.runtime;

import dev.redblue.runtime.internal.plan.PlanRequest;
import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.Machine;
import dev.redblue.scheduler.Rules;
import dev.redblue.scheduler.Scheduler;
import dev.redblue.scheduler.Strategy;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** How a graph is planned and run. It is immutable: each {@code with} returns a changed copy. */
public final class PlanOptions {
  private static final int MOST_CHECKPOINTS = 10_000;

  @Nullable Scheduler scheduler;
  @Nullable Strategy strategy;

  /** Holds the g and L that the user named. */
  @Nullable Machine costs;

  Rules.Sending sending = Rules.Sending.MEMORY;
  @Nullable Sync sync;
  boolean tracing;
  @Nullable Duration timeout;
  @Nullable Duration planningTime;
  @Nullable Path storeFile;
  int checkpoints;
  boolean resume;
  private OptionalInt shades = OptionalInt.empty();
  private OptionalInt candidate = OptionalInt.empty();
  private OptionalLong fastMemory = OptionalLong.empty();
  private OptionalLong memory = OptionalLong.empty();
  private long slowMemory = Long.MAX_VALUE;

  private PlanOptions() {}

  /**
   * The default scheduler, supersteps, and the shades and fast memory that predict the best time.
   */
  public static PlanOptions defaults() {
    return new PlanOptions();
  }

  /** Sets k, the number of workers. */
  public PlanOptions withShades(int count) {
    Machine checked = new Machine(count, 0, 0, 0);
    return with(copy -> copy.shades = OptionalInt.of(checked.shades()));
  }

  /** Sets the most bytes that each worker's buffer may take. */
  public PlanOptions withFastMemory(long bytes) {
    if (bytes < 0) {
      throw new InputException("fast memory cannot be negative: " + bytes);
    }
    return with(copy -> copy.fastMemory = OptionalLong.of(bytes));
  }

  /**
   * Bounds {@link Plan#slowMemoryPeak}, which includes the inputs and the outputs. If no plan is
   * found within it, planning throws an {@link InputException} that names the least that was.
   */
  public PlanOptions withSlowMemory(long bytes) {
    if (bytes < 0) {
      throw new InputException("slow memory cannot be negative: " + bytes);
    }
    return with(copy -> copy.slowMemory = bytes);
  }

  /** Plugs in a scheduler. It sees sizes, traffic and r in lines of 64 bytes. */
  public PlanOptions withScheduler(Scheduler plugged) {
    return with(copy -> copy.scheduler = Objects.requireNonNull(plugged));
  }

  /** Runs a given strategy, on its own k, in place of a scheduler's. Its r counts 64-byte lines. */
  public PlanOptions withStrategy(Strategy given) {
    return with(copy -> copy.strategy = Objects.requireNonNull(given));
  }

  /** Has planning go by the model's cost under this g and L, so that it measures nothing. */
  public PlanOptions withCosts(double g, double latency) {
    return with(copy -> copy.costs = new Machine(1, 0, g, latency));
  }

  /** Sets whether the scheduler may send values straight from shade to shade. */
  public PlanOptions withSending(Rules.Sending way) {
    return with(copy -> copy.sending = Objects.requireNonNull(way));
  }

  /** Sets how shades wait for each other. */
  public PlanOptions withSync(Sync way) {
    return with(copy -> copy.sync = Objects.requireNonNull(way));
  }

  /** Sets whether each {@link Timeline} has every superstep, beside the totals. */
  public PlanOptions withTracing(boolean trace) {
    return with(copy -> copy.tracing = trace);
  }

  /** Ends any load, run or read that takes longer, with an error that names the running kernels. */
  public PlanOptions withTimeout(Duration limit) {
    if (!limit.isPositive()) {
      throw new InputException("a time limit must be above zero");
    }
    return with(copy -> copy.timeout = limit);
  }

  /**
   * Sets how long planning may take. What it cannot measure in that time it takes from a typical
   * machine, and a first strategy is made however long that takes. Unasked, planning stops
   * measuring in time for one second, unless the runtime has a {@linkplain Settings#withProfile
   * profile}.
   */
  public PlanOptions withPlanningTime(Duration limit) {
    if (limit.isNegative()) {
      throw new InputException("the planning time cannot be negative: " + limit);
    }
    return with(copy -> copy.planningTime = limit);
  }

  /** Keeps slow memory in a file, which may be larger than memory, and stays. */
  public PlanOptions withStoreFile(Path file) {
    return with(copy -> copy.storeFile = Objects.requireNonNull(file));
  }

  /**
   * Bounds the data that a plan with a store file holds in memory: all shades' fast memory, and the
   * buffers for the disk. A plan that cannot keep to it is refused with what it needs.
   *
   * @see RedBlue#memory
   */
  public PlanOptions withMemory(long bytes) {
    if (bytes < 0) {
      throw new InputException("memory cannot be negative: " + bytes);
    }
    return with(copy -> copy.memory = OptionalLong.of(bytes));
  }

  /** Has each run take about so many checkpoints, evenly over its work, beside the store file. */
  public PlanOptions withCheckpoints(int count) {
    if (count < 0 || count > MOST_CHECKPOINTS) {
      throw new InputException("checkpoints go from 0 to " + MOST_CHECKPOINTS + ", not " + count);
    }
    return with(copy -> copy.checkpoints = count);
  }

  /**
   * Sets whether the first run goes on from the store file's last checkpoint, under the strategy
   * kept with it. Where there is none yet, it starts from the beginning. A store of other nodes,
   * inputs or kernels is refused; to tell lambdas apart, give the graph a {@link
   * TaskGraph#version}.
   */
  public PlanOptions withResume(boolean goOn) {
    return with(copy -> copy.resume = goOn);
  }

  /** The k that was set. */
  public OptionalInt shades() {
    return shades;
  }

  /** The way of waiting that was set. */
  public Optional<Sync> sync() {
    return Optional.ofNullable(sync);
  }

  /** The fast memory that was set, in bytes. */
  public OptionalLong fastMemory() {
    return fastMemory;
  }

  /**
   * Takes one {@link Candidate}, such as a tiling of an array program, in place of the fastest.
   * They count from 0.
   */
  public PlanOptions withCandidate(int index) {
    if (index < 0) {
      throw new InputException("candidates count from 0, so there is no " + index);
    }
    return with(copy -> copy.candidate = OptionalInt.of(index));
  }

  PlanOptions withoutCandidate() {
    return with(copy -> copy.candidate = OptionalInt.empty());
  }

  PlanRequest request() {
    return new PlanRequest(
        shades,
        fastMemory,
        slowMemory,
        candidate,
        scheduler,
        strategy,
        costs,
        sending,
        sync,
        tracing,
        timeout != null,
        planningTime,
        storeFile,
        memory,
        checkpoints,
        resume);
  }

  private PlanOptions with(Consumer<PlanOptions> change) {
    PlanOptions copy = new PlanOptions();
    copy.scheduler = scheduler;
    copy.strategy = strategy;
    copy.costs = costs;
    copy.sending = sending;
    copy.sync = sync;
    copy.tracing = tracing;
    copy.timeout = timeout;
    copy.planningTime = planningTime;
    copy.storeFile = storeFile;
    copy.checkpoints = checkpoints;
    copy.resume = resume;
    copy.shades = shades;
    copy.fastMemory = fastMemory;
    copy.slowMemory = slowMemory;
    copy.memory = memory;
    copy.candidate = candidate;
    change.accept(copy);
    return copy;
  }
}
