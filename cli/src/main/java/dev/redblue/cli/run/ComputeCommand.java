package dev.redblue.cli.run;

import dev.redblue.cli.Interrupts;
import dev.redblue.cli.Output;
import dev.redblue.cli.Subcommand;
import dev.redblue.cli.data.DataFiles;
import dev.redblue.cli.data.ResultFiles;
import dev.redblue.cli.data.Storage;
import dev.redblue.cli.report.ReportOptions;
import dev.redblue.runtime.MachineModel;
import dev.redblue.runtime.PlanOptions;
import dev.redblue.runtime.Prediction;
import dev.redblue.runtime.RedBlue;
import dev.redblue.runtime.Settings;
import dev.redblue.runtime.Store;
import dev.redblue.runtime.support.Cluster;
import dev.redblue.runtime.support.Host;
import dev.redblue.runtime.support.Paging;
import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.Scheduler;
import dev.redblue.scheduler.support.WholeFile;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import picocli.CommandLine.Mixin;

/** The course of every run: read, plan, predict, run, verify, write. */
abstract class ComputeCommand implements Subcommand {
  /**
   * What a check or a sparse matrix may take of the JVM's allowance, whatever the bound on memory.
   */
  private static final long LEAST_HEAP = 96 << 20;

  /** The others wait for it, or their work would disturb its measurements. */
  private static final String PREDICTION = "the prediction";

  @Mixin RunOptions options;
  @Mixin ReportOptions reports;
  @Mixin RuntimeOptions machine;
  @Mixin SimulationOption simulation;
  @Mixin Output output;

  private boolean simulated;
  private int processes;
  private BooleanSupplier calibrationLoad = () -> false;

  /** The files that results are to be written to. */
  abstract List<Path> outputFiles();

  /** Reads what is to be computed. */
  abstract Computation read(Storage storage);

  @Override
  public final Integer call() {
    PlanOptions planOptions = reports.applyTo(options.plan());
    Scheduler scheduler = options.scheduler();
    if (options.cluster) {
      Cluster.join();
    } else if ("1"
        .equals(System.getenv().getOrDefault("OMPI_COMM_WORLD_RANK", System.getenv("PMI_RANK")))) {
      output.note("without --cluster, each process of this job makes the whole run by itself");
    }
    if (Cluster.isLeader()) {
      requireWritable();
    }
    if (options.store() == Store.CHRONICLE && options.storeFile == null && !options.dryRun) {
      Host.preloadChronicle();
    }
    Optional<MachineModel> model = simulation.machine(options, machine, output);
    simulated = model.isPresent();
    Settings settings =
        reports.applyTo(machine.settings(options.store(), output)).withCluster(options.cluster);
    try (RedBlue runtime = RedBlue.open(model.map(settings::withMachine).orElse(settings))) {
      processes = runtime.processes();
      OptionalLong memory = runtime.memory(planOptions);
      if (options.memory != null && memory.isEmpty() && !options.cluster) {
        output.note(options.storeFile + " is a Chronicle Map, so --memory does not bound this run");
      }
      Storage storage = storage(memory);
      try (HeapTrimmer _ = new HeapTrimmer(memory.isPresent() || options.memory != null)) {
        Paging.allow(memory.orElse(0) / 2);
        Computation computation = read(storage);
        Paging.allow(0);
        if (!options.dryRun) {
          storage.requireRoom(computation.missingLengths());
        }
        try (Interrupts.Scope _ = Interrupts.interruptThisThread()) {
          output.progress("planning, and measuring what the profile lacks");
          calibrationLoad = watchLoad();
          Computation.Planned planned = computation.plan(runtime, planOptions, scheduler);
          return Cluster.isLeader()
              ? carryOut(computation, planned, memory, storage)
              : follow(planned, storage);
        }
      }
    }
  }

  /**
   * A cluster's arrays lie in files wherever it has a place for some, so that no process holds them
   * whole.
   */
  private Storage storage(OptionalLong memory) {
    long bound = memory.orElse(Objects.requireNonNullElse(options.memory, Long.MAX_VALUE));
    Optional<Path> place = Optional.ofNullable(options.storeFile);
    if (options.cluster) {
      place =
          place
              .or(
                  () ->
                      outputFiles().stream().filter(file -> !WholeFile.isStream(file)).findFirst())
              .or(() -> Optional.ofNullable(options.memory).map(_ -> Path.of("here")));
    }
    return place
        .map(file -> Storage.beside(file, Math.max(LEAST_HEAP, bound / 4)))
        .orElseGet(Storage::heap);
  }

  /**
   * In a cluster the other processes are no foreign load, and a disk's own threads are none either.
   */
  private BooleanSupplier watchLoad() {
    return simulated || options.cluster || options.storeFile != null
        ? () -> false
        : Host.watchLoad();
  }

  /** The part of a process that neither predicts, verifies nor prints. */
  private int follow(Computation.Planned planned, Storage storage) {
    Cluster.fromLeader(PREDICTION, () -> "");
    if (!options.dryRun) {
      try (ResultFiles files = new ResultFiles(outputFiles(), storage)) {
        new Runs(planned.plan(), planned.execution().apply(files), options, output).make();
      }
    }
    return OK;
  }

  private int carryOut(
      Computation computation, Computation.Planned planned, OptionalLong memory, Storage storage) {
    Prediction prediction = planned.plan().prediction();
    Cluster.fromLeader(PREDICTION, () -> "");
    RunSummary summary = new RunSummary(computation, planned.plan(), prediction, options, memory);
    planned.description().accept(summary.lines());
    boolean underLoad = prediction.underLoad() || calibrationLoad.getAsBoolean();
    summary.addPlan(processes, simulated, underLoad);
    if (underLoad) {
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
    BooleanSupplier load = watchLoad();
    Runs.Outcome outcome = new Runs(planned.plan(), execution, options, output).make();
    summary.addLoad(load.getAsBoolean(), planned.plan().slowdown());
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
      output.note("the result is not verified: " + verification.reason());
    }
    for (int i = 0; i < files.size(); i++) {
      output.progress("writing " + files.get(i));
      int file = i;
      results.write(file, () -> execution.output(file));
    }
    if (!files.isEmpty()) {
      summary.lines().line("wrote", names).key("out", files.getFirst().toString());
    }
    reports.write(
        planned.plan(),
        outcome.median(),
        OptionalDouble.of(outcome.endToEndSeconds()),
        summary.lines());
    return true;
  }

  private void requireWritable() {
    reports.requireWritable(output, options.dryRun);
    for (Path file : outputFiles()) {
      DataFiles.requireFormat(file);
      output.willWrite(file);
      if (options.storeFile != null
          && file.toAbsolutePath()
              .normalize()
              .equals(options.storeFile.toAbsolutePath().normalize())) {
        throw new InputException(file + " is named twice, and an output would replace the store");
      }
    }
    output.keepApart(options.storeFile);
  }
}
