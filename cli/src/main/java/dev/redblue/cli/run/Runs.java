package dev.redblue.cli.run;

import static java.lang.foreign.ValueLayout.JAVA_INT_UNALIGNED;

import dev.redblue.cli.Output;
import dev.redblue.cli.run.Computation.Execution;
import dev.redblue.runtime.Measurement;
import dev.redblue.runtime.Plan;
import dev.redblue.runtime.Store;
import dev.redblue.runtime.support.Cluster;
import dev.redblue.runtime.support.Paging;
import java.lang.foreign.MemorySegment;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** Warms a plan up and times it, with its inputs in slow memory and from end to end. */
final class Runs {
  /** As a float or a double, a NaN: it shows where a run has left an earlier result in place. */
  private static final byte BLANK = -1;

  private static final double BATCH_SECONDS = 0.12;

  private final Plan plan;
  private final Execution execution;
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

  Runs(Plan plan, Execution execution, RunOptions options, Output output) {
    this.plan = plan;
    this.execution = execution;
    this.options = options;
    this.output = output;
  }

  /** Leaves the result of the last run in place. */
  Outcome make() {
    boolean once = options.storeFile != null && (options.repeat == null || options.isResumable());
    if (once) {
      return once();
    }
    boolean onDisk = options.storeFile != null && options.store() != Store.CHRONICLE;
    return onDisk ? repeatedlyOnDisk(Objects.requireNonNull(options.repeat)) : repeatedly();
  }

  private Outcome once() {
    boolean staged = options.isResumable() || options.store() == Store.CHRONICLE;
    if (!staged) {
      execution.results();
    }
    long start = System.nanoTime();
    if (staged) {
      output.progress("loading the store");
      execution.load();
    }
    Measurement run;
    try (RunProgress _ = Cluster.isLeader() ? new RunProgress(plan, output) : null) {
      run = staged ? plan.run() : execution.runEndToEnd();
    }
    if (staged) {
      output.progress("reading the store");
      execution.read();
    }
    return new Outcome(run, List.of(run.seconds()), 0, Stopwatch.since(start), true);
  }

  /** On a disk, the run that is predicted is the one from end to end. */
  private Outcome repeatedlyOnDisk(int repeats) {
    List<Outcome> all = Stream.generate(this::once).limit(repeats).toList();
    List<Measurement> runs =
        all.stream()
            .map(Outcome::median)
            .sorted(Comparator.comparingDouble(Measurement::seconds))
            .toList();
    double whole = median(all.stream().map(Outcome::endToEndSeconds).sorted().toList());
    return new Outcome(
        median(runs), runs.stream().map(Measurement::seconds).toList(), 0, whole, true);
  }

  private Outcome repeatedly() {
    output.progress("warming up");
    // The JIT must see both kinds of run, or it throws its code away at the second.
    execution.load();
    plan.run();
    execution.read();
    output.progress("timing from end to end");
    Stopwatch<Double> outer =
        new Stopwatch<>(this::endToEnd, Double::doubleValue, BATCH_SECONDS / 2);
    List<Double> whole = outer.time(options.repeat);
    long checksum = checksum();
    // Other processes write to the same file, and these pages could land on top of theirs.
    execution.results().stream()
        .filter(result -> !(options.cluster && result.isMapped()))
        .forEach(result -> result.fill(BLANK));
    execution.load();
    output.progress("timing");
    Stopwatch<Measurement> inner = new Stopwatch<>(plan::run, Measurement::seconds, BATCH_SECONDS);
    List<Measurement> runs = inner.time(options.repeat);
    int warmUps = 1 + outer.made() + inner.made() - runs.size();
    execution.read();
    return new Outcome(
        median(runs),
        runs.stream().map(Measurement::seconds).toList(),
        warmUps,
        median(whole),
        checksum == checksum());
  }

  private double endToEnd() {
    long start = System.nanoTime();
    execution.runEndToEnd();
    return Stopwatch.since(start);
  }

  private static <T> T median(List<T> sorted) {
    return sorted.get(sorted.size() / 2);
  }

  private long checksum() {
    long sum = 0;
    for (MemorySegment result :
        Cluster.isLeader() ? execution.results() : List.<MemorySegment>of()) {
      for (long i = 0; i < result.byteSize() / Integer.BYTES; i++) {
        Paging.touch(result, i * Integer.BYTES);
        sum = 31 * sum + result.getAtIndex(JAVA_INT_UNALIGNED, i);
      }
    }
    return sum;
  }
}
