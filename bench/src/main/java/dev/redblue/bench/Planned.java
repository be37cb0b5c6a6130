package dev.redblue.bench;

import dev.redblue.kernels.support.VectorPath;
import dev.redblue.kernels.support.Verdict;
import dev.redblue.kernels.support.Workload;
import dev.redblue.kernels.support.WorkloadPlan;
import dev.redblue.kernels.support.Workloads;
import dev.redblue.runtime.Plan;
import dev.redblue.runtime.PlanOptions;
import dev.redblue.runtime.RedBlue;
import dev.redblue.runtime.Settings;
import dev.redblue.runtime.Store;
import dev.redblue.runtime.Transfer;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.OptionalInt;

/**
 * Our side of a match: a workload on seeded data in plain arrays, planned as {@code redblue run}
 * plans it, with Chronicle Map as slow memory.
 */
final class Planned {
  static final String IN_SLOW_MEMORY = "RedBlue, inputs in slow memory";
  static final String END_TO_END = "RedBlue, end to end";

  private static final long SEED = 1;

  private final Match match;
  private final WorkloadPlan planned;
  private final Plan plan;
  private final List<MemorySegment> operands;
  private final MemorySegment result;
  private final Transfer feed;
  private final Transfer drain;
  private boolean loaded;

  private Planned(Match match, Workload workload, PlanOptions options, Settings settings) {
    this.match = match;
    RedBlue runtime = match.own(RedBlue.open(settings.withStore(Store.CHRONICLE)));
    planned = Workloads.fastest(runtime, workload, options, OptionalInt.empty());
    plan = planned.plan();
    operands = workload.operandLengths().stream().map(Planned::array).toList();
    result = array(workload.resultLength());
    workload.randomize(SEED, operands);
    feed = planned.feed(operands);
    drain = planned.drain(result);
    load();
    plan.run();
    plan.read(drain);
    MemorySegment stored = array(workload.resultLength()).copyFrom(result);
    result.fill((byte) 0);
    runEndToEnd();
    Match.requireAgreement("a run in slow memory and one end to end", stored, result, 0);
    if (workload.verify(operands, result) != Verdict.RIGHT) {
      throw new IllegalStateException("the " + workload.describe() + " failed its check");
    }
    match.flops(workload.flops());
    match.note(describe());
  }

  /** Plans a workload, runs it in both ways, and checks the result. */
  static Planned of(Match match, Workload workload) {
    return of(match, workload, PlanOptions.defaults());
  }

  /** The same, with options. */
  static Planned of(Match match, Workload workload, PlanOptions options) {
    return of(match, workload, options, Settings.defaults());
  }

  /** The same, with settings but for the store. */
  static Planned of(Match match, Workload workload, PlanOptions options, Settings settings) {
    return new Planned(match, workload, options, settings);
  }

  /** Enters both ways to run it, under their usual names. */
  Planned enter() {
    enterInSlowMemory(IN_SLOW_MEMORY);
    match.add(END_TO_END, this::runEndToEnd);
    return this;
  }

  void enterInSlowMemory(String name) {
    match.add(name, this::load, plan::run);
  }

  /** Writes the graph's inputs from the operands. */
  Transfer feed() {
    return feed;
  }

  /** Writes the graph's outputs to another result. */
  Transfer drain(MemorySegment other) {
    return planned.drain(other);
  }

  Plan plan() {
    return plan;
  }

  /** The operands, which wrap plain arrays. */
  List<MemorySegment> operands() {
    return operands;
  }

  /** The checked result, which wraps a plain array. */
  MemorySegment result() {
    return result;
  }

  private void load() {
    if (!loaded) {
      plan.load(feed);
      loaded = true;
    }
  }

  private void runEndToEnd() {
    loaded = false;
    plan.run(feed, drain);
  }

  private String describe() {
    return "RedBlue: %s, tiles of %d, k = %d, %d KiB of fast memory"
        .formatted(
            VectorPath.CHOSEN.describe(),
            planned.tile(),
            plan.strategy().machine().shades(),
            plan.fastMemoryPeak() / 1024);
  }

  private static MemorySegment array(long length) {
    return MemorySegment.ofArray(new double[Math.toIntExact(length)]);
  }
}
