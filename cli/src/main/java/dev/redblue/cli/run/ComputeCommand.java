package dev.redblue.cli.run;

import dev.redblue.cli.Interrupts;
import dev.redblue.cli.Output;
import dev.redblue.cli.Subcommand;
import dev.redblue.cli.data.DataFiles;
import dev.redblue.cli.data.Storage;
import dev.redblue.cli.report.ReportOptions;
import dev.redblue.runtime.PlanOptions;
import dev.redblue.runtime.Prediction;
import dev.redblue.runtime.RedBlue;
import dev.redblue.runtime.Store;
import dev.redblue.runtime.support.Host;
import dev.redblue.scheduler.Scheduler;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import picocli.CommandLine.Mixin;

/** The course of every run: read, plan, predict, run, verify, write. */
abstract class ComputeCommand implements Subcommand {
  @Mixin RunOptions options;
  @Mixin ReportOptions reports;
  @Mixin RuntimeOptions machine;
  @Mixin Output output;

  /** The files that results are to be written to. */
  abstract List<Path> outputFiles();

  /** Reads what is to be computed. */
  abstract Computation read(Storage storage);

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
    Computation computation = read(storage);
    if (!options.dryRun) {
      storage.requireRoom(computation.missingLengths());
    }
    try (RedBlue runtime = RedBlue.open(reports.applyTo(machine.settings(options.store, output)));
        Interrupts.Scope _ = Interrupts.interruptThisThread()) {
      output.progress("planning, and measuring what the profile lacks");
      Computation.Planned planned = computation.plan(runtime, planOptions, scheduler);
      Prediction prediction = planned.plan().prediction();
      RunSummary summary = new RunSummary(computation, planned.plan(), prediction, options);
      planned.description().accept(summary.lines());
      summary.addPlan();
      if (prediction.underLoad()) {
        output.note("the prediction rests on times taken under load, so it may be off");
      }
      if (options.dryRun) {
        reports.write(planned.plan(), null, summary.lines());
      }
      boolean sound = options.dryRun || run(planned, summary);
      output.print(summary.lines());
      return sound ? OK : FAILED;
    }
  }

  private boolean run(Computation.Planned planned, RunSummary summary) {
    Computation.Execution execution = planned.execution().get();
    Runs.Outcome outcome = new Runs(planned.plan(), execution, options, output).make();
    output.progress("verifying");
    Verification verification = outcome.repeatable() ? execution.finish() : Verification.WRONG;
    summary.addOutcome(outcome, verification);
    List<Path> files = outputFiles();
    String names = files.stream().map(Path::toString).collect(Collectors.joining(", "));
    if (!verification.isUsable()) {
      String loss = ", so " + names + (files.size() == 1 ? " was" : " were") + " not written";
      output.note(verification.reason() + (files.isEmpty() ? "" : loss));
      return false;
    }
    if (verification.verified() == null) {
      output.note(verification.reason());
    }
    for (int i = 0; i < files.size(); i++) {
      output.progress("writing " + files.get(i));
      DataFiles.write(files.get(i), execution.output(i));
    }
    if (!files.isEmpty()) {
      summary.lines().line("wrote", names).key("out", files.getFirst().toString());
    }
    reports.write(planned.plan(), outcome.median(), summary.lines());
    return true;
  }

  private void requireWritable() {
    reports.requireWritable(output, options.dryRun);
    for (Path file : outputFiles()) {
      DataFiles.requireFormat(file);
      output.willWrite(file);
    }
  }
}
