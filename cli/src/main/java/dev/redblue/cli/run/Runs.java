package dev.redblue.cli.run;

import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;

import dev.redblue.cli.Output;
import dev.redblue.kernels.internal.Planner.Planned;
import dev.redblue.runtime.Measurement;
import dev.redblue.runtime.Plan;
import dev.redblue.runtime.Transfer;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;

/** Warms a plan up and times it, with its inputs in slow memory and from end to end. */
final class Runs {
  private static final double TIMED_SECONDS = 0.2;
  private static final int LEAST_REPEATS = 5;
  private static final int MOST_REPEATS = 10_000;

  /** Runs this long are not repeated unasked, even up to the least number. */
  private static final double PATIENCE_SECONDS = 5;

  /** As a double, a NaN: it shows where a run has left an earlier result in place. */
  private static final byte BLANK = -1;

  private final Plan plan;
  private final Transfer feed;
  private final Transfer drain;
  private final MemorySegment result;
  private final RunOptions options;
  private final Output output;

  /**
   * What the runs gave.
   *
   * @param median the median of the timed runs with inputs in slow memory
   * @param seconds the time of each of those, in rising order
   * @param warmUps the runs before them
   * @param endToEndSeconds the median time from the operands to the result
   * @param repeatable whether both kinds of run gave the same result
   */
  record Outcome(
      Measurement median,
      List<Double> seconds,
      int warmUps,
      double endToEndSeconds,
      boolean repeatable) {}

  Runs(
      Planned planned,
      List<MemorySegment> operands,
      MemorySegment result,
      RunOptions options,
      Output output) {
    this.plan = planned.plan();
    this.feed = planned.tiling().feed(operands);
    this.drain = planned.tiling().drain(result);
    this.result = result;
    this.options = options;
    this.output = output;
  }

  /** Leaves the result of the last run in place. */
  Outcome make() {
    boolean once = options.storeFile != null && (options.repeat == null || options.isResumable());
    return once ? once() : repeatedly();
  }

  private Outcome once() {
    long start = System.nanoTime();
    output.progress("loading the store");
    plan.load(feed);
    output.progress("running");
    Measurement run = plan.run();
    output.progress("reading the store");
    plan.read(drain);
    return new Outcome(run, List.of(run.seconds()), 0, WarmUp.since(start), true);
  }

  private Outcome repeatedly() {
    output.progress("warming up");
    // The JIT must see both kinds of run, or it throws its code away at the second.
    plan.load(feed);
    plan.run();
    plan.read(drain);
    int warmUps = 1 + WarmUp.until(this::endToEnd);
    output.progress("timing from end to end");
    List<Double> whole = repeat(this::endToEnd, Double::doubleValue);
    long checksum = checksum();
    result.fill(BLANK);
    plan.load(feed);
    warmUps += whole.size() + WarmUp.until(() -> plan.run().seconds());
    output.progress("timing");
    List<Measurement> runs = repeat(plan::run, Measurement::seconds);
    plan.read(drain);
    return new Outcome(
        median(runs),
        runs.stream().map(Measurement::seconds).toList(),
        warmUps,
        median(whole),
        checksum == checksum());
  }

  private double endToEnd() {
    long start = System.nanoTime();
    plan.run(feed, drain);
    return WarmUp.since(start);
  }

  /** The timed runs, quickest first. */
  private <T> List<T> repeat(Supplier<T> run, ToDoubleFunction<T> seconds) {
    List<T> runs = new ArrayList<>();
    long start = System.nanoTime();
    do {
      runs.add(run.get());
    } while (wantsMore(runs.size(), WarmUp.since(start)));
    runs.sort(Comparator.comparingDouble(seconds));
    return runs;
  }

  private boolean wantsMore(int made, double elapsed) {
    if (options.repeat != null) {
      return made < options.repeat;
    }
    return made < MOST_REPEATS
        && elapsed < (made < LEAST_REPEATS ? PATIENCE_SECONDS : TIMED_SECONDS);
  }

  private static <T> T median(List<T> sorted) {
    return sorted.get(sorted.size() / 2);
  }

  private long checksum() {
    long sum = 0;
    for (long i = 0; i < result.byteSize() / Long.BYTES; i++) {
      sum = Long.rotateLeft(sum, 1) + result.getAtIndex(JAVA_LONG_UNALIGNED, i);
    }
    return sum;
  }
}
