package dev.redblue.cli.run;

import dev.redblue.cli.Summary;
import dev.redblue.cli.data.CsvOptions;
import dev.redblue.cli.data.Storage;
import dev.redblue.kernels.support.WorkloadPlan;
import dev.redblue.kernels.support.Workloads;
import dev.redblue.runtime.PlanOptions;
import dev.redblue.runtime.RedBlue;
import dev.redblue.scheduler.Scheduler;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;

/** A run of a built-in workload, which is cut into tiles and reads its operands from data files. */
abstract class NumericCommand extends WorkloadCommand {
  @Mixin TileOption tile;
  @Mixin CsvOptions csv;

  abstract Job job(Inputs inputs);

  @Override
  final Job job(Storage storage) {
    tile.requireValid();
    Job job = job(new Inputs(storage, csv, output));
    csv.requireColumnsUsed();
    return job;
  }

  @Override
  final WorkloadPlan plan(
      RedBlue runtime, PlanOptions plan, @Nullable Scheduler scheduler, Job job) {
    PlanOptions chosen = scheduler == null ? plan : plan.withScheduler(scheduler);
    return Workloads.fastest(runtime, job.workload(), chosen, tile.size());
  }

  @Override
  final void describe(WorkloadPlan planned, Summary summary) {
    TileOption.describe(planned.tile(), options, summary);
  }
}
