package dev.redblue.runtime;

import dev.redblue.runtime.internal.plan.Engine;
import dev.redblue.runtime.internal.plan.PlanFile;
import dev.redblue.runtime.internal.predict.Calibrator;
import dev.redblue.runtime.internal.predict.Predictor;
import dev.redblue.runtime.internal.store.ChronicleSetup;
import dev.redblue.runtime.support.DiskBudget;
import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.Scheduler;
import dev.redblue.scheduler.Schedulers;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.function.DoubleConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * The runtime: workers that live from run to run, and what is known of the machine. Open one, plan
 * graphs on it, and close it. Any thread may use it and its plans; their runs take turns.
 */
public final class RedBlue implements AutoCloseable {
  /** The second fast memory that a task graph is tried with is so many times the first. */
  private static final int AMPLE = 8;

  /** A planning time in which the default search is sure to end. */
  private static final Duration AMPLE_TIME = Duration.ofSeconds(6);

  private final Engine engine;

  private RedBlue(Settings settings) {
    engine = new Engine(settings.forEngine());
  }

  /** Opens a runtime with the {@linkplain Settings#defaults default settings}. */
  public static RedBlue open() {
    return open(Settings.defaults());
  }

  /** Opens a runtime. Its workers start when a plan first needs them. */
  public static RedBlue open(Settings settings) {
    return new RedBlue(settings);
  }

  /** The most shades that a plan takes unasked: one for each core that the process may use. */
  public int shades() {
    return engine.defaultShades();
  }

  /**
   * The processes that its plans span: 1, unless it is in a {@linkplain Settings#withCluster
   * cluster}.
   */
  public int processes() {
    return engine.processes();
  }

  /** This process's number among them, from 0. */
  public int process() {
    return engine.cluster == null ? 0 : engine.cluster.process();
  }

  /** The bytes of a core's private cache, from which fast memory is sized unasked. */
  public long cacheBytes() {
    return engine.cacheBytes();
  }

  /**
   * The {@linkplain PlanOptions#withMemory bound on memory} that a plan with these options has;
   * none unless its slow memory is on a disk. Unasked, it is the largest power of two within the
   * heap and within half of what the machine or the container has free.
   */
  public OptionalLong memory(PlanOptions options) {
    return engine.memory(options.request());
  }

  /** Plans a graph with the {@linkplain PlanOptions#defaults default options}. */
  public Plan plan(TaskGraph graph) {
    return plan(graph, PlanOptions.defaults());
  }

  /**
   * Plans a graph. What the profile lacks is measured first, within the {@linkplain
   * PlanOptions#withPlanningTime planning time}.
   *
   * @throws dev.redblue.scheduler.InputException if the options leave no way to run it
   */
  public Plan plan(TaskGraph graph, PlanOptions options) {
    engine.requireOpen();
    long snug = Math.max(graph.leastFastMemory(), cacheBytes());
    OptionalLong memory = memory(options);
    return planFastest(
        shades -> {
          if (memory.isPresent()) {
            long share = DiskBudget.fastMemory(memory.getAsLong(), shades);
            return List.of(
                new Candidate(graph, search(options), Math.max(graph.leastFastMemory(), share)));
          }
          long ample = Math.min(AMPLE * snug, Runtime.getRuntime().maxMemory() / 4 / shades);
          return LongStream.of(snug, Math.max(snug, ample))
              .distinct()
              .mapToObj(bytes -> new Candidate(graph, search(options), bytes))
              .toList();
        },
        options);
  }

  /** A third of a planning time that was asked for leaves room for measuring and for compiling. */
  private static Scheduler search(PlanOptions options) {
    Duration limit = options.planningTime;
    return limit == null || limit.compareTo(AMPLE_TIME) >= 0
        ? Schedulers.auto()
        : Schedulers.auto(limit.dividedBy(3), 0);
  }

  /**
   * Plans the candidate with the best predicted time, and chooses k likewise unless the options
   * name it. {@link Plan#taskGraph} tells which won. A plan that resumes takes the one that its
   * store has.
   *
   * @param candidates gives at least one for a number of shades, the likeliest first. Those that do
   *     not fit in their fast memory are passed over
   */
  public Plan planFastest(IntFunction<List<Candidate>> candidates, PlanOptions options) {
    return new Plan(engine, candidates, options);
  }

  /** Reads a plan that {@link Plan#save} wrote, and refuses one for another graph. */
  public Plan loadPlan(Path file, TaskGraph graph) {
    return loadPlan(file, graph, PlanOptions.defaults());
  }

  /** The same, with options for what a file does not hold, such as tracing or a time limit. */
  public Plan loadPlan(Path file, TaskGraph graph, PlanOptions options) {
    PlanFile saved = PlanFile.read(file, graph.freeze());
    Sync sync = Objects.requireNonNullElse(options.sync, saved.sync());
    return plan(graph, options.withStrategy(saved.strategy()).withSync(sync));
  }

  /**
   * Forgets the profile, and times the barrier and moves of every size on each slow memory that
   * this JVM allows. Kernels are timed as plans need them.
   *
   * @param progress is told how much is done, from 0 to 1
   */
  public Calibration calibrate(DoubleConsumer progress) {
    if (engine.simulated != null) {
      throw new InputException("a simulated machine cannot be measured");
    }
    return engine.register(
        this, null, stop -> engine.calibrate(stop, calibrator -> renew(calibrator, progress)));
  }

  private Calibration renew(Calibrator calibrator, DoubleConsumer progress) {
    engine.profile.clear();
    survey(calibrator, progress);
    engine.profile.save();
    return new Calibration(calibration().times(), calibrator.isUnderLoad());
  }

  /** What the profile holds now. */
  public Calibration calibration() {
    var times = engine.profile.times();
    return new Calibration(
        times.entrySet().stream()
            .map(
                t ->
                    new Calibration.Time(t.getKey(), t.getValue().seconds(), t.getValue().spread()))
            .toList(),
        times.values().stream().anyMatch(timing -> timing.disturbed()));
  }

  private void survey(Calibrator calibrator, DoubleConsumer progress) {
    List<Store> stores =
        ChronicleSetup.isAllowed() ? List.of(Store.values()) : List.of(Store.ARENA);
    int[] counts = IntStream.of(shades(), 1).distinct().toArray();
    int parts = stores.size() * counts.length;
    for (int part = 0; part < parts; part++) {
      int done = part;
      Store store = stores.get(part / counts.length);
      Predictor.survey(
          calibrator,
          engine.hardware(store, counts[part % counts.length]),
          share -> progress.accept((done + share) / parts));
    }
  }

  /** Ends any run and any planning, frees every plan's memory, and ends the workers. */
  @Override
  public void close() {
    engine.close();
  }
}
