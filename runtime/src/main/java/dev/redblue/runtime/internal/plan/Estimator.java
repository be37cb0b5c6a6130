package dev.redblue.runtime.internal.plan;

import dev.redblue.runtime.Phase;
import dev.redblue.runtime.internal.TaskTable;
import dev.redblue.runtime.internal.cluster.NetworkCosts;
import dev.redblue.runtime.internal.cluster.Partition;
import dev.redblue.runtime.internal.exec.Cancellation;
import dev.redblue.runtime.internal.predict.MeasuredCosts;
import dev.redblue.runtime.internal.predict.Predictor;
import dev.redblue.runtime.internal.predict.SimulatedTimes;
import dev.redblue.runtime.internal.predict.TypicalTimes;
import dev.redblue.runtime.support.Lines;
import dev.redblue.scheduler.Cost;
import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.Machine;
import dev.redblue.scheduler.Move;
import dev.redblue.scheduler.Strategy;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Tells one planning what things cost: in the model's terms where the user named g and L, else as
 * measured while its time lasts, and after that as on a typical machine.
 */
final class Estimator {
  private static final Duration WITHOUT_PROFILE = Duration.ofSeconds(1);

  /** The rest of the planning time is for the strategies, and for a probe that is slow to stop. */
  private static final double MEASURING_SHARE = 0.4;

  private static final double SECONDS_PER_MOVE = 2e-8;
  private static final double EXCHANGE_SECONDS_PER_LINE = 1e-8;
  private static final double DISK_SECONDS_PER_LINE = 1e-7;

  private final Engine engine;
  private final PlanRequest options;
  private final double @Nullable [] timed;
  private final Cancellation cancellation;
  private final long start = System.nanoTime();
  private final long limitNanos;
  private final boolean onDisk;
  private final double secondsPerLine;
  private boolean outOfTime;

  /**
   * The time of a run from end to end, and all shades' time in kernels and in moves, in one unit.
   */
  record Estimate(double total, double kernels, double moves) {}

  /** The graph with the weights to schedule by, and g and L in their unit. */
  record Weights(Graph graph, double g, double latency, double secondsPerWork) {}

  /** Whoever has timed the kernels wants a measured plan, however long that takes. */
  Estimator(
      Engine engine,
      PlanRequest options,
      boolean onDisk,
      double @Nullable [] timed,
      Cancellation cancellation) {
    this.engine = engine;
    this.options = options;
    this.onDisk = onDisk;
    secondsPerLine = onDisk ? DISK_SECONDS_PER_LINE : TypicalTimes.LINE;
    this.timed = timed;
    this.cancellation = cancellation;
    Duration limit = options.planningTime();
    limit = limit == null && engine.settings.profile() == null ? WITHOUT_PROFILE : limit;
    limitNanos =
        limit == null || timed != null || engine.simulated != null
            ? Long.MAX_VALUE
            : TimeUnit.NANOSECONDS.convert(limit);
  }

  /** Whether there is time for another candidate, if that takes as long as so many nanoseconds. */
  boolean hasTimeFor(long nanos) {
    return System.nanoTime() - start + nanos <= limitNanos;
  }

  /** Whether estimates are in seconds. */
  boolean isInSeconds() {
    return options.costs() == null;
  }

  Weights weights(TaskTable tasks, Partition partition) {
    Machine named = options.costs();
    double unit = secondsPerWork(tasks);
    if (named != null) {
      return new Weights(tasks.graph(), named.g(), named.latency(), unit);
    }
    int shades = Math.min(partition.shadesEach(), partition.shades());
    double latency = shades == 1 ? 0 : TypicalTimes.BARRIER / unit;
    Weights local =
        measured(() -> measure(tasks, shades))
            .orElse(new Weights(tasks.graph(), secondsPerLine / unit, latency, unit));
    // A scheduler knows one g: a save and a load share a line's way, which may leave its process.
    NetworkCosts network =
        engine.simulated == null
            ? engine.network
            : new SimulatedTimes(engine.simulated, tasks, shades).network();
    double crossing = 1 - 1.0 / partition.active();
    double line = crossing * shades * network.secondsPerByte() * Lines.BYTES / 2;
    double message = crossing == 0 ? 0 : network.latency();
    return new Weights(
        local.graph,
        local.g + line / local.secondsPerWork,
        local.latency + message / local.secondsPerWork,
        local.secondsPerWork);
  }

  private static double secondsPerWork(TaskTable tasks) {
    return tasks.hasOnlyFamilies() ? TypicalTimes.FLOP : TypicalTimes.GUESSED_WORK;
  }

  private Weights measure(TaskTable tasks, int shades) {
    if (engine.simulated != null) {
      MeasuredCosts costs = new SimulatedTimes(engine.simulated, tasks, shades).costs();
      return new Weights(tasks.graph(), costs.g(), costs.latency(), costs.secondsPerWork());
    }
    Predictor.Hardware hardware = engine.hardware(options, onDisk, shades);
    return engine.calibrate(
        cancellation,
        calibrator -> {
          Predictor predictor = new Predictor(calibrator, tasks, timed, hardware);
          MeasuredCosts costs = predictor.costs();
          // Timed kernels weigh what they really take, in the same unit as g and L.
          Graph graph =
              timed == null
                  ? tasks.graph()
                  : tasks.reweighted(
                      node -> Math.round(predictor.kernelSeconds(node) / costs.secondsPerWork()));
          return new Weights(graph, costs.g(), costs.latency(), costs.secondsPerWork());
        });
  }

  private <T> Optional<T> measured(Supplier<T> work) {
    long left = (long) (MEASURING_SHARE * limitNanos) - (System.nanoTime() - start);
    Optional<T> result = cancellation.within(outOfTime ? 0 : left, work);
    outOfTime = result.isEmpty();
    return result;
  }

  /** Whether the other plan takes less than a share of the first one's time. */
  boolean isFaster(Choice other, double share, Choice first) {
    // The time may run out at either, and then neither may go by its prediction.
    estimate(first);
    return estimate(other).total < share * estimate(first).total;
  }

  Estimate estimate(Choice choice) {
    CompiledPlan plan = choice.compiled();
    TaskTable tasks = plan.program.tasks();
    double work = (double) tasks.graph().totalWork();
    if (options.costs() != null) {
      Cost cost = plan.cost();
      return new Estimate(cost.total(), work, cost.save() + cost.load());
    }
    Optional<PlanPrediction> predicted = measured(() -> choice.forecaster().nominal(cancellation));
    if (predicted.isPresent()) {
      Predictor.PredictedRun run = predicted.get().run();
      double moves = run.seconds(Phase.LOAD) + run.seconds(Phase.SAVE);
      return new Estimate(predicted.get().endToEnd(), run.seconds(Phase.COMPUTE), moves);
    }
    double unit = secondsPerWork(tasks);
    boolean alone = plan.strategy.machine().shades() == 1;
    Cost cost = plan.cost(secondsPerLine / unit, alone ? 0 : TypicalTimes.BARRIER / unit);
    double instructions =
        SECONDS_PER_MOVE * plan.strategy.moves() / plan.strategy.machine().shades();
    double sharing = alone ? 0 : TypicalTimes.DISPATCH + exchangeSeconds(plan);
    double network = plan.cluster == null ? 0 : plan.cluster.schedule().seconds(engine.network);
    return new Estimate(
        cost.total() * unit + instructions + sharing + network,
        work * unit,
        (cost.save() + cost.load()) * unit);
  }

  /** What a shade's loads of computed values cost beyond those from its own cache. */
  private double exchangeSeconds(CompiledPlan plan) {
    Strategy strategy = plan.strategy;
    TaskTable tasks = plan.program.tasks();
    double lines = 0;
    for (int move = 0; move < strategy.moves(); move++) {
      if (strategy.move(move) == Move.LOAD && !tasks.isInput(strategy.node(move))) {
        lines += (double) tasks.graph().traffic(strategy.node(move));
      }
    }
    double cached = (double) engine.topology.cacheBytes() / Lines.BYTES / 2;
    return EXCHANGE_SECONDS_PER_LINE * Math.min(cached, lines / strategy.machine().shades());
  }
}
