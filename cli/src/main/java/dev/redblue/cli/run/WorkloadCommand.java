package dev.redblue.cli.run;

import dev.redblue.cli.Interrupts;
import dev.redblue.cli.Output;
import dev.redblue.cli.Subcommand;
import dev.redblue.cli.Summary;
import dev.redblue.cli.data.Data;
import dev.redblue.cli.data.DataFiles;
import dev.redblue.cli.data.Storage;
import dev.redblue.cli.report.ReportOptions;
import dev.redblue.kernels.support.Rescaling;
import dev.redblue.kernels.support.Verdict;
import dev.redblue.kernels.support.Workload;
import dev.redblue.kernels.support.WorkloadPlan;
import dev.redblue.runtime.PlanOptions;
import dev.redblue.runtime.Prediction;
import dev.redblue.runtime.RedBlue;
import dev.redblue.runtime.Store;
import dev.redblue.runtime.support.Host;
import dev.redblue.scheduler.Scheduler;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The course of every run: read, plan, predict, run, verify, write. */
abstract class WorkloadCommand implements Subcommand {
  @Option(
      names = "--out",
      order = 10,
      paramLabel = "FILE",
      description =
          "Write the result as .npy, .mtx, .csv or .tsv, unless it is wrong or overflows.")
  @Nullable Path out;

  @Mixin RunOptions options;
  @Mixin ReportOptions reports;
  @Mixin RuntimeOptions machine;
  @Mixin Output output;

  /** Reads what is to be computed. */
  abstract Job job(Storage storage);

  /** Plans the job, with a general scheduler if the user asked for one. */
  abstract WorkloadPlan plan(RedBlue runtime, PlanOptions plan, @Nullable Scheduler scheduler, Job job);

  /** Adds the lines and keys that say how the plan came about. */
  abstract void describe(WorkloadPlan planned, Summary summary);

  @Override
  public final Integer call() {
    PlanOptions planOptions = reports.applyTo(options.plan());
    Scheduler scheduler = options.scheduler();
    requireWritable();
    if (options.store == Store.CHRONICLE && options.storeFile == null && !options.dryRun) {
      Host.preloadChronicle();
    }
    Storage storage =
        options.storeFile == null ? Storage.heap() : Storage.beside(options.storeFile);
    Job job = job(storage);
    if (!options.dryRun) {
      storage.requireRoom(missingLengths(job));
    }
    try (RedBlue runtime = RedBlue.open(reports.applyTo(machine.settings(options.store, output)));
        Interrupts.Scope _ = Interrupts.interruptThisThread()) {
      output.progress("planning, and measuring what the profile lacks");
      WorkloadPlan planned = plan(runtime, planOptions, scheduler, job);
      Prediction prediction = planned.plan().prediction();
      RunSummary summary = new RunSummary(job.workload(), planned.plan(), prediction, options);
      describe(planned, summary.lines());
      summary.addPlan();
      if (prediction.underLoad()) {
        output.note("the prediction rests on times taken under load, so it may be off");
      }
      if (options.dryRun) {
        reports.write(planned.plan(), null, summary.lines());
      }
      boolean sound = options.dryRun || run(job, storage, planned, summary);
      output.print(summary.lines());
      return sound ? OK : FAILED;
    }
  }

  private boolean run(Job job, Storage storage, WorkloadPlan planned, RunSummary summary) {
    Workload workload = job.workload();
    List<MemorySegment> operands = job.operands();
    if (operands.isEmpty()) {
      output.progress("making random inputs");
      operands = workload.operandLengths().stream().map(storage::zeros).toList();
      workload.randomize(options.seed, operands);
    }
    Data result = storage.zeros(job.result());
    Rescaling rescaling = Rescaling.of(workload, operands);
    List<MemorySegment> fed = rescaling.shrink(operands, storage::zeros);
    Runs.Outcome outcome = new Runs(planned, fed, result.values(), options, output).make();
    rescaling.restore(result.values());
    output.progress("verifying");
    Verdict verdict =
        outcome.repeatable() ? workload.verify(operands, result.values()) : Verdict.WRONG;
    Verification verification = Verification.of(verdict, result);
    summary.addOutcome(outcome, verification);
    if (!verification.isUsable()) {
      output.note(verification.reason() + (out == null ? "" : ", so " + out + " was not written"));
      return false;
    }
    if (verdict != Verdict.RIGHT) {
      output.note(verification.reason());
    }
    if (out != null) {
      output.progress("writing " + out);
      DataFiles.write(out, result);
      summary.lines().line("wrote", out.toString()).key("out", out.toString());
    }
    reports.write(planned.plan(), outcome.median(), summary.lines());
    return true;
  }

  private void requireWritable() {
    reports.requireWritable(output, options.dryRun);
    if (out != null) {
      DataFiles.requireFormat(out);
      output.willWrite(out);
    }
  }

  private static long[] missingLengths(Job job) {
    List<Long> operands = job.operands().isEmpty() ? job.workload().operandLengths() : List.of();
    return LongStream.concat(
            operands.stream().mapToLong(Long::longValue),
            LongStream.of(job.workload().resultLength()))
        .toArray();
  }
}
