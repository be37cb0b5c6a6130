package dev.redblue.runtime;

import dev.redblue.runtime.internal.TaskTable;
import dev.redblue.runtime.internal.exec.Pass;
import dev.redblue.runtime.internal.exec.Stop;
import dev.redblue.scheduler.Checker;
import dev.redblue.scheduler.Cost;
import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.Strategy;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;

/**
 * A graph with a checked strategy, ready to run as often as asked. It takes its memory at first
 * use, and keeps it until it or its runtime is closed.
 *
 * <p>Any thread may call any method, and runs take turns. A run that ends early throws a {@link
 * RunException}; one that cannot fit in memory is refused with an {@link InputException}, and a
 * kernel's own {@code InputException} reaches the caller as it is.
 */
public final class Plan implements AutoCloseable {
  private final Engine engine;
  private final Candidate chosen;
  private final IntFunction<List<Candidate>> candidates;
  private final TaskTable tasks;
  private final NodeArrays arrays;
  private final PlanOptions options;
  private volatile Execution execution;
  private volatile boolean closed;
  private boolean warnedOfFeed;

  Plan(Engine engine, IntFunction<List<Candidate>> candidates, PlanOptions options) {
    this.engine = engine;
    this.options = options;
    Planning.Choice choice =
        engine.register(
            this,
            null,
            stop -> new Planning(engine, candidates, Tasks::of, options, null, stop).plan());
    chosen = choice.candidate();
    tasks = choice.blueprint().program.tasks();
    arrays = new NodeArrays(List.copyOf(chosen.graph().nodes()), tasks);
    execution = new Execution(engine, choice.blueprint());
    this.candidates =
        shades -> {
          List<Candidate> same =
              candidates.apply(shades).stream().filter(c -> c.graph() == chosen.graph()).toList();
          return same.isEmpty() ? List.of(chosen) : same;
        };
  }

  /** The graph stays as it was planned, so that transfers still fit. */
  private Execution planAgain(double[] timed, Stop stop) {
    Planning planning = new Planning(engine, candidates, _ -> tasks, options, timed, stop);
    return new Execution(engine, planning.plan().blueprint());
  }

  /** Runs the graph on a value for each of its inputs. */
  public Outputs run(Map<Node, double[]> inputs) {
    Transfer feed = arrays.feed(inputs);
    Map<Node, double[]> outputs = arrays.newOutputs();
    return new Outputs(outputs, run(feed, arrays.drain(outputs)));
  }

  /** Runs the graph from the caller's data to the caller's data, by the shortest way. */
  public Measurement run(Transfer feed, Transfer drain) {
    return call(stop -> watching(feed, watched -> execution.run(watched, drain, stop)));
  }

  /** Runs the graph on the {@linkplain #load loaded} inputs. This is the run that is predicted. */
  public Measurement run() {
    return call(stop -> execution.run(stop));
  }

  /** Puts the inputs in slow memory, where they stay until others are given. */
  public void load(Transfer feed) {
    call(
        stop ->
            watching(
                feed,
                watched -> {
                  execution.load(watched, stop);
                  return true;
                }));
  }

  /** Replaces the values of some {@linkplain Node#resident resident} inputs. */
  public void load(Transfer feed, Collection<Node> residents) {
    int[] nodes = arrays.residents(residents);
    act(stop -> execution.transferResidents(Pass.loading(feed), nodes, stop));
  }

  /** Takes the values that some {@linkplain Node#resident resident} inputs have now. */
  public void read(Transfer drain, Collection<Node> residents) {
    int[] nodes = arrays.residents(residents);
    act(stop -> execution.transferResidents(Pass.reading(drain), nodes, stop));
  }

  /** Takes the outputs of the last {@link #run()} from slow memory. */
  public void read(Transfer drain) {
    act(stop -> execution.read(drain, stop));
  }

  /**
   * Times the kernels that have no {@linkplain RawKernel#family family}, by running the graph on
   * sample inputs for half a second or six times. Unless its strategy was given, the plan is then
   * made again with those times. Loaded inputs are dropped.
   */
  public void calibrate(Map<Node, double[]> inputs) {
    calibrate(arrays.feed(inputs));
  }

  /** The same, with the sample inputs from a transfer. */
  public void calibrate(Transfer feed) {
    if (options.resume) {
      throw new InputException("a plan that resumes cannot be calibrated: that would end its run");
    }
    // Planning has a stop of its own, since the time limit is only for runs.
    engine.register(
        this,
        null,
        planning ->
            call(
                stop -> {
                  double[] timed = watching(feed, watched -> execution.timeKernels(watched, stop));
                  execution.release();
                  execution = planAgain(timed, planning);
                  return true;
                }));
  }

  /** The predicted time of a warm {@link #run()}. */
  public double predictedSeconds() {
    return prediction().seconds();
  }

  /** The prediction in detail. The first call measures what the profile lacks. */
  public Prediction prediction() {
    return execution.blueprint.prediction(this);
  }

  /** The task graph that was planned: of several candidates, the chosen one's. */
  public TaskGraph taskGraph() {
    return chosen.graph();
  }

  /** The graph as the model sees it, with sizes and traffic in lines of 64 bytes. */
  public Graph graph() {
    return tasks.graph();
  }

  /** The strategy, whose machine has the plan's k and r. */
  public Strategy strategy() {
    return execution.blueprint.strategy;
  }

  /** The strategy's cost on its own machine. */
  public Cost cost() {
    return Checker.check(graph(), strategy());
  }

  /** The bytes of the largest buffer of a worker, with kernels' scratch. */
  public long fastMemoryPeak() {
    return execution.blueprint.program.fastBytes();
  }

  /** The bytes that values take in slow memory, with the inputs and the outputs. */
  public long slowMemoryPeak() {
    return execution.blueprint.program.slowBytes();
  }

  /** Where its workers run. */
  public Placement placement() {
    return call(_ -> engine.crew.placement(strategy().machine().shades()));
  }

  /** Writes the plan, without kernels or their times, for {@link RedBlue#loadPlan}. */
  public void save(Path file) {
    execution.blueprint.asFile().write(file, tasks);
  }

  /** Ends the calls that are under way, with their planning. Later ones are not affected. */
  public void cancel() {
    engine.cancel(this);
  }

  /** Ends any run, and frees the plan's memory. */
  @Override
  public void close() {
    engine.requireOutsideKernels();
    closed = true;
    cancel();
    engine.tidy(() -> execution.release());
  }

  /** Only for use in the engine's turn. */
  private <T> T watching(Transfer feed, Function<Transfer, T> work) {
    WatchedFeed watched = new WatchedFeed(feed, tasks);
    try {
      return work.apply(watched);
    } finally {
      warnedOfFeed = warnedOfFeed || watched.report(engine.settings.log);
    }
  }

  private void act(Consumer<Stop> work) {
    call(
        stop -> {
          work.accept(stop);
          return true;
        });
  }

  private <T> T call(Function<Stop, T> work) {
    return engine.call(
        this,
        options.timeout,
        stop -> {
          if (closed) {
            throw new IllegalStateException("the plan is closed");
          }
          return work.apply(stop);
        });
  }
}
