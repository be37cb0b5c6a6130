package dev.redblue.cli.run;

import dev.redblue.cli.Interrupts;
import dev.redblue.cli.Output;
import dev.redblue.cli.Subcommand;
import dev.redblue.cli.data.DataFiles;
import dev.redblue.cli.data.ResultFiles;
import dev.redblue.cli.data.Storage;
import dev.redblue.cli.report.ReportOptions;
import dev.redblue.runtime.PlanOptions;
import dev.redblue.runtime.Prediction;
import dev.redblue.runtime.RedBlue;
import dev.redblue.runtime.Store;
import dev.redblue.runtime.support.Host;
import dev.redblue.runtime.support.Paging;
import dev.redblue.scheduler.Scheduler;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.Collectors;
import picocli.CommandLine.Mixin;

/** The course of every run: read, plan, predict, run, verify, write. */
abstract class ComputeCommand implements Subcommand {
  /**
   * What a check or a sparse matrix may take of the JVM's allowance, whatever the bound on memory.
   */
  private static final long LEAST_HEAP = 96 << 20;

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
    if (options.store() == Store.CHRONICLE && options.storeFile == null && !options.dryRun) {
      Host.preloadChronicle();
    }
    try (RedBlue runtime =
        RedBlue.open(reports.applyTo(machine.settings(options.store(), output)))) {
      OptionalLong memory = runtime.memory(planOptions);
      if (options.memory != null && memory.isEmpty()) {
        output.note(options.storeFile + " is a Chronicle Map, so --memory does not bound this run");
      }
      Storage storage =
          options.storeFile == null
              ? Storage.heap()
              : Storage.beside(
                  options.storeFile, Math.max(LEAST_HEAP, memory.orElse(Long.MAX_VALUE) / 4));
      try (HeapTrimmer _ = new HeapTrimmer(memory.isPresent())) {
        Paging.allow(memory.orElse(0) / 2);
        Computation computation = read(storage);
        Paging.allow(0);
        if (!options.dryRun) {
          storage.requireRoom(computation.missingLengths());
        }
        try (Interrupts.Scope _ = Interrupts.interruptThisThread()) {
          output.progress("planning, and measuring what the profile lacks");
          Computation.Planned planned = computation.plan(runtime, planOptions, scheduler);
          return carryOut(computation, planned, memory, storage);
        }
      }
    }
  }

  private int carryOut(
      Computation computation, Computation.Planned planned, OptionalLong memory, Storage storage) {
    Prediction prediction = planned.plan().prediction();
    RunSummary summary = new RunSummary(computation, planned.plan(), prediction, options, memory);
    planned.description().accept(summary.lines());
    summary.addPlan();
    if (prediction.underLoad()) {
      output.note("the prediction rests on times taken under load, so it may be off");
    }
    if (options.dryRun) {
      reports.write(planned.plan(), null, summary.lines());
    }
    try (ResultFiles files = new ResultFiles(outputFiles(), storage)) {
      boolean sound = options.dryRun || run(planned, summary, storage, files);
      output.print(summary.lines());
      return sound ? OK : FAILED;
    }
  }

  private boolean run(
      Computation.Planned planned, RunSummary summary, Storage storage, ResultFiles results) {
    Computation.Execution execution = planned.execution().apply(results);
    storage.flush();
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
      int file = i;
      results.write(file, () -> execution.output(file));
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
