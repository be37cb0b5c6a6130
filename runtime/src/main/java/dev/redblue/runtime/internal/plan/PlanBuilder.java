package dev.redblue.runtime.internal.plan;

import dev.redblue.runtime.Candidate;
import dev.redblue.runtime.TaskGraph;
import dev.redblue.runtime.internal.TaskTable;
import dev.redblue.runtime.internal.cluster.Partition;
import dev.redblue.runtime.internal.cluster.ShadeGrouping;
import dev.redblue.runtime.internal.compile.CheckedStrategy;
import dev.redblue.runtime.support.CandidateDetails;
import dev.redblue.runtime.support.SampleArrays;
import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.Rules;
import dev.redblue.scheduler.Strategy;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Makes a compiled plan of a candidate and a strategy, whoever chose them. */
final class PlanBuilder {
  final Engine engine;
  final PlanRequest options;
  final double @Nullable [] timed;

  /** The bound of a plan on a disk. */
  final OptionalLong memory;

  private final IntFunction<List<Candidate>> candidates;
  private final Function<TaskGraph, TaskTable> freezer;
  private final Map<Integer, List<Candidate>> offered = new HashMap<>();

  PlanBuilder(
      Engine engine,
      IntFunction<List<Candidate>> candidates,
      Function<TaskGraph, TaskTable> freezer,
      PlanRequest options,
      double @Nullable [] timed) {
    this.engine = engine;
    this.candidates = candidates;
    this.freezer = freezer;
    this.options = options;
    this.timed = timed;
    memory = engine.memory(options);
  }

  TaskTable tasks(Candidate candidate) {
    return freezer.apply(candidate.graph());
  }

  List<Candidate> candidatesFor(int shades) {
    List<Candidate> all = offered.computeIfAbsent(shades, candidates::apply);
    if (all.isEmpty()) {
      throw new InputException("there is no candidate to plan for k = " + shades);
    } else if (options.candidate().orElse(0) >= all.size()) {
      throw new InputException(
          "there is no candidate %d: for k = %d they go from 0 to %d"
              .formatted(options.candidate().getAsInt(), shades, all.size() - 1));
    }
    return options.candidate().isPresent() ? List.of(all.get(options.candidate().getAsInt())) : all;
  }

  int shadesEach() {
    return options.shades().orElse(engine.defaultShades());
  }

  Choice choice(Candidate candidate, CompiledPlan compiled) {
    SampleArrays samples =
        candidate.scheduler() instanceof CandidateDetails own ? own.samples() : null;
    return new Choice(candidate, compiled, new Forecaster(engine, compiled, timed, samples));
  }

  CompiledPlan adopt(Candidate candidate, TaskTable tasks, Strategy strategy, PlanRequest chosen) {
    if (chosen.checkpoints() > 0 && !tasks.residence().carried().isEmpty()) {
      throw new InputException("a plan that carries state from run to run cannot take checkpoints");
    }
    int shades = strategy.machine().shades();
    int each = Math.ceilDiv(shades, engine.processes());
    if (chosen.shades().orElse(each) != each) {
      throw new InputException(
          "the strategy is for k = %d, not %d".formatted(each, chosen.shades().getAsInt()));
    }
    if (strategy.rules().sources() != rules(tasks).sources() && tasks.userNodes() > 0) {
      throw new InputException(
          tasks.hasInputs()
              ? "the graph has inputs, so its strategy must have 'sources load'"
              : "the graph has no inputs, so its strategy must have 'sources compute'");
    }
    DiskPlan disk = memory.isPresent() ? DiskPlan.of(memory.getAsLong(), candidate) : null;
    CompiledPlan compiled =
        new CompiledPlan(engine, tasks, chosen, strategy, disk, partition(shades));
    return requireWithin(chosen.fastMemory().orElse(Long.MAX_VALUE), compiled);
  }

  Partition partition(int shades) {
    int each =
        options.strategy() == null && engine.processes() > 1
            ? shadesEach()
            : Math.ceilDiv(shades, engine.processes());
    return new Partition(engine.processes(), each, shades);
  }

  static CompiledPlan requireWithin(long allowed, CompiledPlan compiled) {
    long needed = compiled.program.fastBytes();
    if (needed > allowed) {
      throw new InputException(
          "the strategy needs %d bytes of fast memory, but %d are allowed"
              .formatted(needed, allowed));
    }
    return compiled;
  }

  Strategy regroup(TaskTable tasks, Strategy strategy) {
    return engine.processes() == 1
        ? strategy
        : ShadeGrouping.regroup(
            tasks.graph(),
            new CheckedStrategy(tasks.graph(), strategy).strategy(),
            partition(strategy.machine().shades()));
  }

  Rules rules(TaskTable tasks) {
    Rules.Sources sources = tasks.hasInputs() ? Rules.Sources.LOAD : Rules.Sources.COMPUTE;
    return new Rules(sources, Rules.Sinks.SAVE, Rules.Recompute.ALLOWED, options.sending());
  }
}
