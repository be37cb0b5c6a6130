package dev.redblue.runtime.internal.plan;

import dev.redblue.runtime.Sync;
import dev.redblue.runtime.internal.TaskTable;
import dev.redblue.runtime.internal.checkpoint.CheckpointSpacing;
import dev.redblue.runtime.internal.cluster.Partition;
import dev.redblue.runtime.internal.compile.CheckedStrategy;
import dev.redblue.runtime.internal.compile.Program;
import dev.redblue.runtime.internal.compile.ProgramCompiler;
import dev.redblue.scheduler.Cost;
import dev.redblue.scheduler.Strategy;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A strategy compiled under a plan's options. Any thread may use it. */
public final class CompiledPlan {
  final PlanRequest options;
  public final Strategy strategy;
  final int[] checkpoints;
  final @Nullable DiskPlan disk;
  final @Nullable ClusterPlan cluster;
  private final Partition partition;
  public final Program program;
  private final CheckedStrategy checked;
  private final boolean simulated;

  CompiledPlan(
      Engine engine,
      TaskTable tasks,
      PlanRequest options,
      Strategy strategy,
      @Nullable DiskPlan disk,
      Partition partition) {
    this.partition = partition;
    this.disk = disk;
    simulated = engine.simulated != null;
    this.options = options;
    this.strategy = strategy;

    checked = new CheckedStrategy(tasks.graph(), strategy);
    checkpoints = CheckpointSpacing.choose(tasks.graph(), checked, options.checkpoints());
    Program compiled = ProgramCompiler.compile(tasks, checked, sync(), checkpoints);
    program = disk == null || isStaged() ? compiled : disk.route(compiled);
    cluster =
        engine.cluster == null && engine.processes() == 1
            ? null
            : new ClusterPlan(program, partition, sync(), options.memory());
  }

  /** The most shades of one process. */
  public int shadesEach() {
    return Math.min(partition.shadesEach(), partition.shades());
  }

  /** The most slow memory of one process. */
  public long slowBytes() {
    return cluster == null ? program.slowBytes() : cluster.slowBytes();
  }

  /** The least bound on a process's memory under which it runs, where it can have one. */
  long neededBytes() {
    return disk != null
        ? disk.needed(program)
        : cluster != null
            ? cluster.neededBytes()
            : simulated ? program.allFastBytes() + program.slowBytes() : 0;
  }

  /** The cost of the strategy on its own machine. */
  public Cost cost() {
    return checked.cost();
  }

  Cost cost(double g, double latency) {
    return checked.cost(g, latency);
  }

  public PlanFile asFile() {
    return new PlanFile(strategy, sync(), options.checkpoints());
  }

  private Sync sync() {
    return Objects.requireNonNullElse(options.sync(), Sync.SUPERSTEPS);
  }

  /**
   * Whether the caller may work as a shade. A kernel that hangs on it could not be left behind, so
   * that takes kernels of a family, whose times are known, and no time limit.
   */
  boolean mayBeBrief() {
    return !options.timeLimited()
        && cluster == null
        && options.storeFile() == null
        && program.tasks().hasOnlyFamilies();
  }

  /** Whether all inputs and outputs pass through its store file, even in a run from end to end. */
  boolean isStaged() {
    return options.storeFile() != null && (disk == null || options.checkpoints() > 0);
  }
}
