package dev.redblue.cli.run;

import dev.redblue.cli.GraphInput;
import dev.redblue.cli.Summary;
import dev.redblue.cli.Units;
import dev.redblue.cli.data.Shape;
import dev.redblue.cli.data.Storage;
import dev.redblue.kernels.support.WorkloadPlan;
import dev.redblue.runtime.PlanOptions;
import dev.redblue.runtime.RedBlue;
import dev.redblue.runtime.TaskGraph;
import dev.redblue.runtime.support.Lines;
import dev.redblue.scheduler.Checker;
import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.Rules;
import dev.redblue.scheduler.Scheduler;
import dev.redblue.scheduler.Schedulers;
import dev.redblue.scheduler.Strategy;
import dev.redblue.scheduler.io.StrategyFiles;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "graph",
    description = "Any graph file, with a synthetic kernel that follows its weights.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = {
      "",
      "Example:",
      "  redblue run graph graph.hdag -k 2 -r 32",
      "  redblue run graph graph.hdag --strategy strategy.mpp --size-scale 64KiB"
    })
final class GraphCommand extends WorkloadCommand {
  @Mixin GraphInput input;

  @Option(
      names = "--strategy",
      order = 0,
      paramLabel = "S.mpp",
      description = "Run this strategy, on its own k and r, in place of a fresh one.")
  @Nullable Path strategyFile;

  @Option(
      names = "--work-scale",
      order = 1,
      paramLabel = "N",
      description = "Kernel steps, of a nanosecond or two, in a unit of work (default: 1000).")
  long workScale = 1000;

  @Option(
      names = "--size-scale",
      order = 2,
      paramLabel = "BYTES",
      converter = Units.Bytes.class,
      description = "Bytes in a unit of size, rounded up to whole doubles (default: 256).")
  long sizeScale = 256;

  @Option(
      names = "--sources",
      order = 3,
      paramLabel = "compute|load",
      description = "Whether sources are computed (the default) or start in slow memory.")
  Rules.@Nullable Sources sources;

  @Option(
      names = "-r",
      order = 4,
      paramLabel = "R",
      description = "Fast memory in the graph's units of size, in place of --fast-memory.")
  @Nullable Long memory;

  private @Nullable Strategy strategy;
  private double strategyCost;

  @Override
  Job job(Storage storage) {
    requireConsistent();
    Graph graph = input.read(output);
    boolean loadsSources = sources == Rules.Sources.LOAD;
    if (strategyFile != null) {
      output.willRead(strategyFile);
      strategy = StrategyFiles.read(strategyFile, graph);
      strategyCost = Checker.check(graph, strategy).total();
      loadsSources = strategy.rules().sources() == Rules.Sources.LOAD;
    } else if (memory != null && memory < graph.leastMemory()) {
      throw new InputException(
          "-r %d is too small: node %s and its inputs need %d, the least that works"
              .formatted(memory, graph.name(graph.largestNode()), graph.leastMemory()));
    }
    int unit = (int) Math.ceilDiv(sizeScale, Double.BYTES);
    GraphWorkload workload =
        new GraphWorkload(input.file().toString(), graph, workScale, unit, loadsSources);
    if (workload.resultLength() > Integer.MAX_VALUE) {
      throw new InputException("the sinks would take more than 16 GiB: lower --size-scale");
    }
    return new Job(workload, List.of(), Shape.vector((int) workload.resultLength()));
  }

  private void requireConsistent() {
    if (workScale < 0) {
      throw new InputException("--work-scale cannot be negative");
    } else if (sizeScale < 1 || sizeScale > (long) TaskGraph.MAX_LENGTH * Double.BYTES) {
      throw new InputException("--size-scale goes from 1 byte to 8 GiB");
    } else if (memory != null && (memory < 0 || options.fastMemory != null)) {
      throw new InputException("give either -r, which cannot be negative, or --fast-memory");
    } else if (strategyFile != null
        && (memory != null || sources != null || options.wantsGeneralScheduler())) {
      throw new InputException(
          "a strategy has its own r, rules and moves: leave out -r, --sources, --sending,"
              + " --scheduler and --time-limit");
    }
  }

  @Override
  WorkloadPlan plan(RedBlue runtime, PlanOptions plan, @Nullable Scheduler scheduler, Job job) {
    GraphTiling tiling = new GraphTiling((GraphWorkload) job.workload());
    PlanOptions chosen =
        strategy != null
            ? plan.withStrategy(tiling.translate(strategy))
            : plan.withScheduler(scheduler == null ? Schedulers.auto() : scheduler);
    if (memory != null) {
      chosen = chosen.withFastMemory(tiling.lines(memory) * Lines.BYTES);
    }
    return tiling.with(runtime.plan(tiling.graph(), chosen));
  }

  @Override
  void describe(WorkloadPlan planned, Summary summary) {
    long bytes = (long) planned.tile() * Double.BYTES;
    summary
        .line(
            "kernels",
            "synthetic: %s a unit of work, %s a unit of size"
                .formatted(Units.count(workScale, "step"), Units.bytes(bytes)))
        .key("workScale", workScale)
        .key("sizeScale", bytes);
    if (strategyFile == null) {
      summary.line("scheduler", options.schedulerName()).key("scheduler", options.schedulerName());
    } else {
      summary
          .line(
              "strategy",
              strategyFile + ", of cost " + Units.number(strategyCost) + " on its own machine")
          .key("strategyCost", strategyCost);
    }
  }
}
