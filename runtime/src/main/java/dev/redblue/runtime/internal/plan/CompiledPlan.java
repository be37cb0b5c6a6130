package dev.redblue.runtime.internal.plan;

import dev.redblue.runtime.Sync;
import dev.redblue.runtime.internal.TaskTable;
import dev.redblue.runtime.internal.checkpoint.CheckpointSpacing;
import dev.redblue.runtime.internal.cluster.Partition;
import dev.redblue.runtime.internal.compile.CheckedStrategy;
import dev.redblue.runtime.internal.compile.Program;
import dev.redblue.runtime.internal.compile.ProgramCompiler;
import dev.redblue.runtime.internal.exec.Cancellation;
import dev.redblue.runtime.internal.predict.Calibrator;
import dev.redblue.runtime.internal.predict.MeasuredCosts;
import dev.redblue.runtime.internal.predict.Predictor;
import dev.redblue.scheduler.Cost;
import dev.redblue.scheduler.Strategy;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A strategy compiled under a plan's options, with its prediction. Any thread may use it. */
public final class CompiledPlan {
  final PlanRequest options;
  public final Strategy strategy;
  final int[] checkpoints;
  final @Nullable DiskPlan disk;
  final @Nullable ClusterPlan cluster;
  private final Partition partition;
  public final Program program;
  private final CheckedStrategy checked;
  private final Engine engine;
  private final double @Nullable [] timed;
  private volatile @Nullable PlanPrediction prediction;

  /** Kernels without a family are predicted from {@code timed}, or else guessed. */
  CompiledPlan(
      Engine engine,
      TaskTable tasks,
      PlanRequest options,
      Strategy strategy,
      double @Nullable [] timed,
      @Nullable DiskPlan disk,
      Partition partition) {
    this.partition = partition;
    this.disk = disk;
    this.engine = engine;
    this.options = options;
    this.strategy = strategy;
    this.timed = timed;
    checked = new CheckedStrategy(tasks.graph(), strategy);
    checkpoints = CheckpointSpacing.choose(tasks.graph(), checked, options.checkpoints());
    Program compiled = ProgramCompiler.compile(tasks, checked, sync(), checkpoints);
    program = disk == null || isStaged() ? compiled : disk.route(compiled);
    cluster =
        engine.cluster == null
            ? null
            : new ClusterPlan(engine.cluster, program, partition, sync(), options.memory());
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
    return disk != null ? disk.needed(program) : cluster != null ? cluster.neededBytes() : 0;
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

  /** Predicts at the first call, which the owner may cancel. */
  public PlanPrediction prediction(Object owner) {
    PlanPrediction known = prediction;
    return known != null ? known : engine.register(owner, null, this::predict);
  }

  /** The same with every superstep, whatever the options say of tracing. */
  public PlanPrediction tracedPrediction(Object owner) {
    return options.tracing()
        ? prediction(owner)
        : engine.register(owner, null, cancellation -> measure(cancellation, true));
  }

  /** The prediction, if it has been made. */
  public Optional<PlanPrediction> knownPrediction() {
    return Optional.ofNullable(prediction);
  }

  /** The prediction, as part of a call that is under way. */
  PlanPrediction predict(Cancellation cancellation) {
    PlanPrediction known = prediction;
    if (known == null) {
      known = measure(cancellation, options.tracing());
      prediction = known;
    }
    return known;
  }

  private PlanPrediction measure(Cancellation cancellation, boolean tracing) {
    return engine.calibrate(
        cancellation,
        calibrator -> {
          PlanPrediction first = predictWith(calibrator, tracing);
          return calibrator.confirmKernels() ? predictWith(calibrator, tracing) : first;
        });
  }

  private PlanPrediction predictWith(Calibrator calibrator, boolean tracing) {
    Predictor.Hardware hardware = engine.hardware(options, disk != null, shadesEach());
    Predictor predictor = new Predictor(calibrator, program.tasks(), timed, hardware);
    MeasuredCosts costs = predictor.costs();
    Cost cost = checked.cost(costs.g(), costs.latency());
    Predictor.PredictedRun run =
        cluster != null
            ? predictor.predict(
                cluster.schedule(), engine.network, cluster.cluster().hosts().cpus(), tracing)
            : disk == null
                ? predictor.predict(program, tracing, mayBeBrief())
                : predictor.predict(program, tracing, disk.timeline(program, !isStaged()));
    return new PlanPrediction(run, costs, cost, calibrator.isUnderLoad(), engine.network);
  }
}
