package dev.redblue.cli.run;

import dev.redblue.cli.Summary;
import dev.redblue.cli.data.CsvOptions;
import dev.redblue.cli.data.Storage;
import dev.redblue.kernels.support.VectorPath;
import dev.redblue.kernels.support.WorkloadPlan;
import dev.redblue.kernels.support.Workloads;
import dev.redblue.runtime.PlanOptions;
import dev.redblue.runtime.RedBlue;
import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.Scheduler;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** A run of a built-in workload, which is cut into tiles and reads its operands from data files. */
abstract class NumericCommand extends WorkloadCommand {
  @Option(
      names = "--tile",
      order = 22,
      paramLabel = "N",
      description = "The tile size (default: by predicted time).")
  @Nullable Integer tile;

  @Mixin CsvOptions csv;

  abstract Job job(Inputs inputs);

  @Override
  final Job job(Storage storage) {
    if (tile != null && tile < 1) {
      throw new InputException("--tile must be at least 1, not " + tile);
    }
    Job job = job(new Inputs(storage, csv, output));
    csv.requireColumnsUsed();
    return job;
  }

  @Override
  final WorkloadPlan plan(RedBlue runtime, PlanOptions plan, @Nullable Scheduler scheduler, Job job) {
    OptionalInt side = tile == null ? OptionalInt.empty() : OptionalInt.of(tile);
    PlanOptions chosen = scheduler == null ? plan : plan.withScheduler(scheduler);
    return Workloads.fastest(runtime, job.workload(), chosen, side);
  }

  @Override
  final void describe(WorkloadPlan planned, Summary summary) {
    int side = planned.tile();
    String scheduler = options.wantsGeneralScheduler() ? options.schedulerName() : "own";
    summary
        .line("kernels", VectorPath.CHOSEN.describe() + ", tile " + side)
        .line("scheduler", options.wantsGeneralScheduler() ? scheduler : "the workload's own")
        .key("vectorBits", VectorPath.CHOSEN.bits())
        .key("tile", side)
        .key("scheduler", scheduler);
  }
}
