package dev.redblue.runtime;

import dev.redblue.runtime.internal.TaskTable;
import dev.redblue.runtime.internal.checkpoint.CheckpointSpacing;
import dev.redblue.runtime.internal.compile.Program;
import dev.redblue.runtime.internal.exec.Stop;
import dev.redblue.runtime.internal.predict.Costs;
import dev.redblue.runtime.internal.predict.Gauge;
import dev.redblue.runtime.internal.predict.Predictor;
import dev.redblue.scheduler.Checker;
import dev.redblue.scheduler.Cost;
import dev.redblue.scheduler.Machine;
import dev.redblue.scheduler.Strategy;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A strategy compiled under a plan's options, with its prediction. Any thread may use it. */
final class Blueprint {
  final PlanOptions options;
  final Strategy strategy;
  final int[] checkpoints;
  final Program program;
  private final Engine engine;
  private final double @Nullable [] timed;
  private volatile @Nullable Prediction prediction;

  /** Kernels without a family are predicted from {@code timed}, or else guessed. */
  Blueprint(
      Engine engine,
      TaskTable tasks,
      PlanOptions options,
      Strategy strategy,
      double @Nullable [] timed) {
    this.engine = engine;
    this.options = options;
    this.strategy = strategy;
    this.timed = timed;
    checkpoints = CheckpointSpacing.choose(tasks.graph(), strategy, options.checkpoints);
    program = Program.compile(tasks, strategy, sync(), checkpoints);
  }

  PlanFile asFile() {
    return new PlanFile(strategy, sync(), options.checkpoints);
  }

  private Sync sync() {
    return Objects.requireNonNullElse(options.sync, Sync.SUPERSTEPS);
  }

  /** Predicts at the first call, which the owner may cancel. */
  Prediction prediction(Object owner) {
    Prediction known = prediction;
    return known != null ? known : engine.register(owner, null, this::predict);
  }

  /** The same, as part of a call that is under way. */
  Prediction predict(Stop stop) {
    Prediction known = prediction;
    if (known == null) {
      known = measure(stop);
      prediction = known;
    }
    return known;
  }

  private Prediction measure(Stop stop) {
    return engine.gauge(
        stop,
        gauge -> {
          Prediction first = predictWith(gauge);
          return gauge.confirmKernels() ? predictWith(gauge) : first;
        });
  }

  private Prediction predictWith(Gauge gauge) {
    Machine machine = strategy.machine();
    Predictor.Hardware hardware =
        engine.hardware(engine.store(options), machine.shades(), options.storeFile != null);
    Predictor predictor = new Predictor(gauge, program.tasks(), timed, hardware);
    Costs costs = predictor.costs();
    Machine measured = new Machine(machine.shades(), machine.memory(), costs.g(), costs.latency());
    Cost cost = Checker.check(program.tasks().graph(), strategy.on(measured));
    Predictor.Forecast forecast = predictor.forecast(program, options.tracing);
    return new Prediction(forecast, costs, cost, gauge.isUnderLoad());
  }
}
