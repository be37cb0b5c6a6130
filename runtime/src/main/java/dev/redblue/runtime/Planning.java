package dev.redblue.runtime;

import dev.redblue.runtime.internal.Lines;
import dev.redblue.runtime.internal.TaskTable;
import dev.redblue.runtime.internal.checkpoint.StoreFiles;
import dev.redblue.runtime.internal.exec.Stop;
import dev.redblue.runtime.internal.predict.Costs;
import dev.redblue.runtime.internal.predict.Predictor;
import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.InvalidStrategyException;
import dev.redblue.scheduler.Machine;
import dev.redblue.scheduler.Problem;
import dev.redblue.scheduler.Rules;
import dev.redblue.scheduler.Scheduler;
import dev.redblue.scheduler.Schedulers;
import dev.redblue.scheduler.Strategy;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Finds a graph's strategy. Where k or fast memory is left open, it tries the few values that could
 * win, and keeps the best predicted time.
 *
 * @param timed the seconds of each node's kernel, if the plan was calibrated
 * @param stop ends the search and the measuring
 */
record Planning(
    Engine engine, TaskTable tasks, PlanOptions options, double @Nullable [] timed, Stop stop) {
  /** More fast memory is tried where moves take more than this share of the time. */
  private static final double MOVE_BOUND = 0.25;

  private static final int AMPLE = 8;

  /** A kernel can be this much quicker when the other cores are idle. */
  private static final double ALONE = 0.8;

  Blueprint plan() {
    if (options.storeFile == null && (options.checkpoints > 0 || options.resume)) {
      throw new InputException("checkpoints and resuming need a store file");
    }
    if (options.storeFile != null && options.resume) {
      Path saved = new StoreFiles(options.storeFile).planToResume();
      if (saved != null) {
        return resume(saved);
      }
    }
    return options.strategy == null ? choose() : adopt(options.strategy, options);
  }

  private Blueprint resume(Path saved) {
    try {
      PlanFile file = PlanFile.read(saved, tasks);
      return adopt(
          file.strategy(), options.withSync(file.sync()).withCheckpoints(file.checkpoints()));
    } catch (InputException | InvalidStrategyException e) {
      throw new InputException(
          "cannot resume: %s is from another plan, or damaged (%s)"
              .formatted(options.storeFile, e.getMessage()),
          e);
    }
  }

  private Blueprint adopt(Strategy strategy, PlanOptions chosen) {
    int shades = strategy.machine().shades();
    if (chosen.shades().orElse(shades) != shades) {
      throw new InputException(
          "the strategy is for %d shades, not %d".formatted(shades, chosen.shades().getAsInt()));
    }
    if (strategy.rules().sources() != rules().sources() && tasks.userNodes() > 0) {
      throw new InputException(
          tasks.hasInputs()
              ? "the graph has inputs, so its strategy must have 'sources load'"
              : "the graph has no inputs, so its strategy must have 'sources compute'");
    }
    Blueprint blueprint = new Blueprint(engine, tasks, chosen, strategy, timed);
    long needed = blueprint.program.fastBytes();
    if (needed > chosen.fastMemory().orElse(needed)) {
      throw new InputException(
          "the strategy needs %d bytes of fast memory, but %d are allowed"
              .formatted(needed, chosen.fastMemory().getAsLong()));
    }
    return blueprint;
  }

  private Blueprint choose() {
    long least = tasks.leastFastMemory();
    long memory = options.fastMemory().orElse(Math.max(least, engine.topology.cacheBytes()));
    if (memory < least) {
      throw new InputException(
          "%d bytes of fast memory are too few: node %s and its inputs need %d, the least that works"
              .formatted(memory, tasks.graph().name(tasks.graph().largestNode()), least));
    }
    int shades = options.shades().orElse(engine.topology.defaultShades());
    Blueprint best = schedule(shades, memory);
    boolean full = best.program.fastBytes() > memory / 2;
    if (options.fastMemory().isEmpty() && full && moveShare(best) > MOVE_BOUND) {
      long ample = Math.min(AMPLE * memory, Runtime.getRuntime().maxMemory() / 4 / shades);
      Blueprint roomy = ample > memory ? schedule(shades, ample) : best;
      if (seconds(roomy) < seconds(best)) {
        best = roomy;
        memory = ample;
      }
    }
    if (options.shades().isEmpty()
        && shades > 1
        && ALONE * sum(best, Phase.COMPUTE) < seconds(best)) {
      Blueprint serial = schedule(1, memory);
      best = seconds(serial) <= seconds(best) ? serial : best;
    }
    return best;
  }

  private double seconds(Blueprint blueprint) {
    return blueprint.predict(stop).seconds();
  }

  private double moveShare(Blueprint blueprint) {
    double moves = sum(blueprint, Phase.LOAD) + sum(blueprint, Phase.SAVE);
    return moves / (moves + sum(blueprint, Phase.COMPUTE));
  }

  private double sum(Blueprint blueprint, Phase phase) {
    return blueprint.predict(stop).timeline().seconds(phase);
  }

  private Blueprint schedule(int shades, long memory) {
    long lines = memory / Lines.BYTES - tasks.scratchLines();
    Problem problem =
        options.costs == null
            ? measure(shades, lines)
            : new Problem(
                tasks.graph(),
                new Machine(shades, lines, options.costs.g(), options.costs.latency()),
                rules());
    Scheduler scheduler = Objects.requireNonNullElseGet(options.scheduler, Schedulers::auto);
    Strategy strategy =
        stop.interruptibly(
            () ->
                Objects.requireNonNull(
                    scheduler.schedule(problem), "the scheduler returned no strategy"));
    return adopt(strategy.on(problem.machine()), options.withShades(shades).withFastMemory(memory));
  }

  private Problem measure(int shades, long lines) {
    Predictor.Hardware hardware =
        engine.hardware(engine.store(options), shades, options.storeFile != null);
    return engine.gauge(
        stop,
        gauge -> {
          Predictor predictor = new Predictor(gauge, tasks, timed, hardware);
          Costs costs = predictor.costs();
          // Timed kernels weigh what they really take, in the same unit as g and L.
          Graph graph =
              timed == null
                  ? tasks.graph()
                  : tasks.reweighted(
                      node -> Math.round(predictor.kernelSeconds(node) / costs.secondsPerWork()));
          return new Problem(
              graph, new Machine(shades, lines, costs.g(), costs.latency()), rules());
        });
  }

  private Rules rules() {
    Rules.Sources sources = tasks.hasInputs() ? Rules.Sources.LOAD : Rules.Sources.COMPUTE;
    return new Rules(sources, Rules.Sinks.SAVE, Rules.Recompute.ALLOWED, options.sending);
  }
}
