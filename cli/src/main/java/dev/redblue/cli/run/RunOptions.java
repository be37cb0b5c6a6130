package dev.redblue.cli.run;

import dev.redblue.cli.Units;
import dev.redblue.runtime.PlanOptions;
import dev.redblue.runtime.Store;
import dev.redblue.runtime.Sync;
import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.Rules;
import dev.redblue.scheduler.Scheduler;
import dev.redblue.scheduler.Schedulers;
import dev.redblue.scheduler.SearchOptions;
import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that every run has. */
final class RunOptions {
  private static final int CHECKPOINTS = 16;
  private static final int MOST_REPEATS = 1_000_000;

  @Option(
      names = {"-k", "--shades"},
      order = 20,
      paramLabel = "N",
      description = "The number of workers (default: by predicted time).")
  @Nullable Integer shades;

  @Option(
      names = "--fast-memory",
      order = 21,
      paramLabel = "BYTES",
      converter = Units.Bytes.class,
      description = "Each worker's buffer, such as 1MiB (default: by predicted time).")
  @Nullable Long fastMemory;

  @Option(
      names = "--slow-memory",
      order = 22,
      paramLabel = "BYTES",
      converter = Units.Bytes.class,
      description = "The most that slow memory may take, inputs and outputs included.")
  @Nullable Long slowMemory;

  @Option(
      names = "--scheduler",
      order = 23,
      paramLabel = "NAME",
      description =
          "auto, exact, greedy, greedy-fraction or baseline (default: the workload's own).")
  @Nullable String scheduler;

  @Option(
      names = "--time-limit",
      order = 24,
      paramLabel = "TIME",
      description = "How long the scheduler auto or exact may search.")
  @Nullable Duration timeLimit;

  @Option(
      names = "--sending",
      order = 25,
      paramLabel = "memory|direct",
      description = "Whether a general scheduler may send values straight between workers.")
  Rules.@Nullable Sending sending;

  @Option(
      names = "--store",
      order = 26,
      paramLabel = "chronicle|arena|disk",
      description = "What slow memory is made of (default: chronicle, or disk with a store file).")
  @Nullable StoreName store;

  @Option(
      names = "--sync",
      order = 27,
      paramLabel = "supersteps|relaxed",
      description = "Whether a load waits for a barrier (the default) or only for its own save.")
  Sync sync = Sync.SUPERSTEPS;

  @Option(
      names = "--repeat",
      order = 28,
      paramLabel = "N",
      description = "Timed runs after warm-up (default: 5, and more of a short run).")
  @Nullable Integer repeat;

  @Option(
      names = "--seed",
      order = 29,
      paramLabel = "N",
      description = "Seeds random inputs and the scheduler (default: 0).")
  long seed;

  @Option(
      names = "--dry-run",
      order = 30,
      description = "Print the plan, its memory and its prediction, without running.")
  boolean dryRun;

  @Option(
      names = "--timeout",
      order = 31,
      paramLabel = "TIME",
      description = "Fail if one run takes longer, such as 30s.")
  @Nullable Duration timeout;

  @Option(
      names = "--store-file",
      order = 32,
      paramLabel = "PATH",
      description = "Keep slow memory in this file and the data off the heap, and run once.")
  @Nullable Path storeFile;

  @Option(
      names = "--memory",
      order = 32,
      paramLabel = "BYTES",
      converter = Units.Bytes.class,
      description =
          "With a store file, the most data that the process holds (default: up to half of what is"
              + " free).")
  @Nullable Long memory;

  @Option(
      names = "--checkpoint",
      order = 33,
      description = "Take checkpoints beside the store file, so that a killed run can resume.")
  boolean checkpoint;

  @Option(
      names = "--resume",
      order = 34,
      description = "Go on from the store file's last checkpoint.")
  boolean resume;

  @Option(
      names = "--cluster",
      order = 34,
      description =
          "Run one plan on all processes of an MPI job; -k and --memory are then those of each.")
  boolean cluster;

  /** Only for the help: {@link RunConfiguration} has replaced it before the parser runs. */
  @Option(
      names = "--config",
      order = 35,
      paramLabel = "FILE",
      description = "A TOML file of these options. Flags override it.")
  @Nullable Path config;

  /** The values of --store. */
  enum StoreName {
    CHRONICLE,
    ARENA,
    DISK
  }

  /** The runtime's store. With a file, any but Chronicle Map means the disk. */
  Store store() {
    return store == StoreName.CHRONICLE || (store == null && storeFile == null && !cluster)
        ? Store.CHRONICLE
        : Store.ARENA;
  }

  /** Whether the run may be one part of a computation that several processes share. */
  boolean isResumable() {
    return checkpoint || resume;
  }

  /** The options of the plan, but for its scheduler. Refuses those that contradict each other. */
  PlanOptions plan() {
    requireConsistent();
    PlanOptions plan = PlanOptions.defaults().withSync(sync).withResume(resume);
    plan = shades == null ? plan : plan.withShades(shades);
    plan = fastMemory == null ? plan : plan.withFastMemory(fastMemory);
    plan = slowMemory == null ? plan : plan.withSlowMemory(slowMemory);
    plan = sending == null ? plan : plan.withSending(sending);
    plan = timeout == null ? plan : plan.withTimeout(timeout);
    plan = storeFile == null ? plan : plan.withStoreFile(storeFile);
    plan = memory == null ? plan : plan.withMemory(memory);
    return isResumable() ? plan.withCheckpoints(CHECKPOINTS) : plan;
  }

  /** The general scheduler that the user asked for. */
  @Nullable Scheduler scheduler() {
    SearchOptions search = SearchOptions.DEFAULT.withSeed(seed);
    return wantsGeneralScheduler()
        ? Schedulers.named(
            schedulerName(), timeLimit == null ? search : search.withTimeLimit(timeLimit))
        : null;
  }

  boolean wantsGeneralScheduler() {
    return scheduler != null || timeLimit != null || sending == Rules.Sending.DIRECT;
  }

  String schedulerName() {
    return scheduler == null ? "auto" : scheduler;
  }

  private void requireConsistent() {
    if (repeat != null && (repeat < 1 || repeat > MOST_REPEATS)) {
      throw new InputException("--repeat goes from 1 to " + MOST_REPEATS + ", not " + repeat);
    } else if (isResumable() && storeFile == null) {
      throw new InputException((resume ? "--resume" : "--checkpoint") + " needs --store-file PATH");
    } else if (isResumable() && repeat != null && repeat > 1) {
      throw new InputException("a run with checkpoints is made once: leave out --repeat");
    } else if (cluster) {
      requireFitForACluster();
    } else if (storeFile != null && store == StoreName.ARENA) {
      throw new InputException("the arena has no file: leave out --store arena");
    } else if (storeFile == null && (memory != null || store == StoreName.DISK)) {
      throw new InputException(
          memory == null
              ? "--store disk needs --store-file PATH"
              : "--memory needs --store-file PATH, or --cluster");
    } else if (memory != null && store == StoreName.CHRONICLE) {
      throw new InputException(
          "a Chronicle Map cannot keep to --memory: leave out --store chronicle");
    }
  }

  private void requireFitForACluster() {
    if (store != null && store != StoreName.ARENA) {
      throw new InputException("a cluster's slow memory is the arena: leave out --store");
    } else if (storeFile != null && !isResumable()) {
      throw new InputException(
          "a cluster's slow memory is main memory, so --store-file is only for --checkpoint");
    }
  }
}
