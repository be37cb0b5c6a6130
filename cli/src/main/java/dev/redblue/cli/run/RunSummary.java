package dev.redblue.cli.run;

import static dev.redblue.cli.Units.bytes;
import static dev.redblue.cli.Units.rounded;
import static dev.redblue.cli.Units.seconds;

import dev.redblue.cli.Summary;
import dev.redblue.runtime.Measurement;
import dev.redblue.runtime.Placement;
import dev.redblue.runtime.Plan;
import dev.redblue.runtime.Prediction;
import dev.redblue.runtime.Store;
import dev.redblue.runtime.support.Cluster;
import dev.redblue.runtime.support.Lines;
import dev.redblue.scheduler.Machine;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.OptionalLong;
import java.util.function.IntToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** What a run prints: first the plan and its prediction, then what happened. */
final class RunSummary {
  /** What the process may take beyond its bound on memory. */
  private static final long JVM_ALLOWANCE = 400 << 20;

  private static final double CHANGE_OF_PACE = 1.25;

  private final Summary lines = new Summary();
  private final List<String> loads = new ArrayList<>();
  private final Computation workload;
  private final Plan plan;
  private final Prediction prediction;
  private final RunOptions options;

  /** The bound of a run on a disk. */
  private final OptionalLong memory;

  RunSummary(
      Computation workload,
      Plan plan,
      Prediction prediction,
      RunOptions options,
      OptionalLong memory) {
    this.memory = memory;
    this.workload = workload;
    this.plan = plan;
    this.prediction = prediction;
    this.options = options;
    lines.line("workload", workload.describe()).key("workload", workload.describe());
    lines.graph(plan.graph());
  }

  Summary lines() {
    return lines;
  }

  void addPlan(int processes, boolean simulated, boolean underLoad) {
    if (simulated) {
      lines.line("simulation", "a simulation of another machine: nothing was measured");
    }
    addMachine(simulated);
    if (options.cluster || processes > 1) {
      addCluster(processes);
    }
    addWorkers();
    lines.cost(prediction.cost(), plan.strategy().supersteps());
    addMemory();
    lines
        .line(
            "paper's time", seconds(prediction.paperSeconds()) + " (cost x time of a unit of work)")
        .line("in slow memory", "predicted " + seconds(prediction.seconds()))
        .line("predicted", predicted())
        .key("predictedEndToEndSeconds", prediction.endToEndSeconds())
        .key(
            "predictedEndToEndRange",
            List.of(prediction.endToEndRange().low(), prediction.endToEndRange().high()))
        .key("simulation", simulated)
        .key("slowdown", prediction.slowdown())
        .key("secondsPerWork", prediction.secondsPerWork())
        .key("paperSeconds", prediction.paperSeconds())
        .key("predictedSeconds", prediction.seconds())
        .key("underLoad", underLoad)
        .key("runUnderLoad", null)
        .key("dryRun", options.dryRun)
        .key("measuredSeconds", null)
        .key("endToEndSeconds", null)
        .key("verified", null)
        .key("verdict", null)
        .key("verdictReason", null);
    if (underLoad) {
      loads.add("the machine was busy during calibration");
      lines.line("load", loads.getFirst());
    }
  }

  private String predicted() {
    Prediction.Range range = prediction.endToEndRange();
    return "%s from end to end, likely %s to %s"
        .formatted(
            seconds(prediction.endToEndSeconds()), seconds(range.low()), seconds(range.high()));
  }

  /**
   * Takes whether other processes were busy during the runs, and the machine's slowdown after them.
   */
  void addLoad(boolean busy, double slowdown) {
    double change = slowdown / prediction.slowdown();
    if (busy) {
      loads.add("the machine was busy during the run");
    } else if (change > CHANGE_OF_PACE || change < 1 / CHANGE_OF_PACE) {
      loads.add(
          "the machine has become %.0f%% %s since the prediction"
              .formatted(
                  100 * (Math.max(change, 1 / change) - 1), change > 1 ? "slower" : "faster"));
    }
    lines.key("runUnderLoad", busy || change > CHANGE_OF_PACE);
  }

  void addOutcome(Runs.Outcome outcome, Verification verification) {
    Measurement median = outcome.median();
    double error = prediction.seconds() / median.seconds() - 1;
    double wholeError = prediction.endToEndSeconds() / outcome.endToEndSeconds() - 1;
    lines
        .line(
            "in slow memory",
            "predicted %s%s, measured %s (%s)"
                .formatted(
                    seconds(prediction.seconds()),
                    error(error),
                    speed(median.seconds()),
                    method(outcome)))
        .line(
            "measured",
            speed(outcome.endToEndSeconds())
                + " from end to end"
                + error(wholeError)
                + (outcome.warmUps() == 0
                    ? "; a first run, where the prediction is for a warm one"
                    : ""))
        .key("measuredSeconds", median.seconds())
        .key("endToEndSeconds", outcome.endToEndSeconds())
        .key("repeats", outcome.seconds().size())
        .key("warmUps", outcome.warmUps())
        .key("loads", total(median::loads))
        .key("saves", total(median::saves))
        .key("loadedBytes", total(median::loadedBytes))
        .key("savedBytes", total(median::savedBytes));
    if (memory.isPresent()) {
      lines
          .line(
              "disk",
              "read %s, wrote %s"
                  .formatted(bytes(median.diskReadBytes()), bytes(median.diskWrittenBytes())))
          .key("diskReadBytes", median.diskReadBytes())
          .key("diskWrittenBytes", median.diskWrittenBytes());
    }
    if (options.cluster) {
      lines
          .line("network", "sent " + bytes(median.networkBytes()))
          .key("networkBytes", median.networkBytes());
    }
    if (!options.resume && Double.isFinite(error)) {
      lines.key("predictionError", error).key("endToEndError", wholeError);
    }
    if (!loads.isEmpty()) {
      lines.line("load", String.join("; ", loads));
    }
    if (hasRate()) {
      lines.key("gflops", gigaflops(median.seconds()));
    }
    verification.addTo(lines);
  }

  private String error(double share) {
    return options.resume || !Double.isFinite(share)
        ? ""
        : " (error %+.1f%%)".formatted(100 * share);
  }

  private void addMachine(boolean simulated) {
    Machine machine = plan.strategy().machine();
    lines
        .line(
            "machine",
            "k = %d, r = %d lines of 64 B, %sg = %s and L = %s"
                .formatted(
                    plan.shadesPerProcess(),
                    machine.memory(),
                    simulated ? "" : "measured ",
                    rounded(prediction.g(), 3),
                    rounded(prediction.latency(), 3)))
        .key("k", plan.shadesPerProcess())
        .key("r", machine.memory())
        .key("g", prediction.g())
        .key("L", prediction.latency());
  }

  private void addCluster(int processes) {
    int shades = plan.strategy().machine().shades();
    int active = Math.ceilDiv(shades, plan.shadesPerProcess());
    lines
        .line(
            "processes",
            "%d%s%s; between them g = %s and L = %s"
                .formatted(
                    processes,
                    Cluster.joined().map(cluster -> " on " + cluster.describe()).orElse(""),
                    active < processes ? ", " + active + " at work" : "",
                    rounded(prediction.networkG(), 3),
                    rounded(prediction.networkLatency(), 3)))
        .key("processes", processes)
        .key("activeProcesses", active)
        .key("networkG", prediction.networkG())
        .key("networkL", prediction.networkLatency())
        .key("networkBytes", null);
  }

  private void addWorkers() {
    Placement placement = plan.placement();
    String cpus = placement.cpus().stream().map(String::valueOf).collect(Collectors.joining(", "));
    String where =
        placement.pinned()
            ? "pinned to CPU" + (placement.cpus().size() > 1 ? "s " : " ") + cpus
            : "not pinned (" + placement.whyUnpinned() + ")";
    lines
        .line("workers", where + "; sync: " + word(options.sync))
        .key("pinned", placement.pinned())
        .key("cpus", placement.cpus())
        .key("sync", word(options.sync));
  }

  private void addMemory() {
    long allowed =
        options.fastMemory != null
            ? options.fastMemory
            : Math.max(plan.fastMemoryPeak(), plan.strategy().machine().memory() * Lines.BYTES);
    String kind =
        memory.isPresent()
            ? "disk"
            : word(
                options.storeFile == null || options.cluster ? options.store() : Store.CHRONICLE);
    String store = kind + (options.storeFile == null ? "" : ", " + options.storeFile);
    lines
        .line(
            "fast memory",
            "peak %s of %s a worker".formatted(bytes(plan.fastMemoryPeak()), bytes(allowed)))
        .line(
            "slow memory",
            "peak %s%s (%s)"
                .formatted(
                    bytes(plan.slowMemoryPeak()), options.cluster ? " a process" : "", store))
        .key("fastMemoryBytes", allowed)
        .key("fastMemoryPeakBytes", plan.fastMemoryPeak())
        .key("slowMemoryPeakBytes", plan.slowMemoryPeak())
        .key("store", kind);
    if (options.cluster && options.memory != null) {
      addBound(options.memory);
    }
    memory.ifPresent(
        bound -> addBound(bound).key("diskReadBytes", null).key("diskWrittenBytes", null));
  }

  private Summary addBound(long bound) {
    return lines
        .line(
            "memory",
            "at most %s, and %s for the JVM".formatted(bytes(bound), bytes(JVM_ALLOWANCE)))
        .key("memoryBytes", bound);
  }

  private String method(Runs.Outcome outcome) {
    List<Double> all = outcome.seconds();
    if (options.resume) {
      return "from the last checkpoint on";
    } else if (all.size() == 1) {
      return outcome.warmUps() == 0 ? "one run, without warm-up" : "one run";
    }
    return "median of %d, from %s to %s"
        .formatted(all.size(), seconds(all.getFirst()), seconds(all.getLast()));
  }

  private String speed(double time) {
    return seconds(time) + (hasRate() ? ", " + rounded(gigaflops(time), 3) + " GFLOP/s" : "");
  }

  /** A resumed run does an unknown part of the work. */
  private boolean hasRate() {
    return workload.flops() > 0 && !options.resume;
  }

  private double gigaflops(double time) {
    return workload.flops() / time / 1e9;
  }

  private long total(IntToLongFunction ofShade) {
    return IntStream.range(0, plan.strategy().machine().shades()).mapToLong(ofShade).sum();
  }

  private static String word(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }
}
