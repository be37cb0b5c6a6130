package dev.redblue.runtime;

import dev.redblue.runtime.internal.TaskTable;
import dev.redblue.runtime.internal.exec.Cancellation;
import dev.redblue.runtime.internal.exec.Pass;
import dev.redblue.runtime.internal.plan.CompiledPlan;
import dev.redblue.runtime.internal.plan.Engine;
import dev.redblue.runtime.internal.plan.Forecaster;
import dev.redblue.runtime.internal.plan.NodeArrays;
import dev.redblue.runtime.internal.plan.PlanExecutor;
import dev.redblue.runtime.internal.plan.Planned;
import dev.redblue.runtime.internal.plan.WatchedFeed;
import dev.redblue.runtime.support.Loan;
import dev.redblue.runtime.support.Quantities;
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
  private volatile PlanExecutor executor;
  private volatile Forecaster forecaster;
  private volatile boolean closed;
  private boolean warnedOfFeed;

  Plan(Engine engine, IntFunction<List<Candidate>> candidates, PlanOptions options) {
    this.engine = engine;
    this.options = options;
    Planned planned =
        engine.register(
            this,
            null,
            cancellation ->
                Planned.of(
                    engine, candidates, TaskGraph::freeze, options.request(), null, cancellation));
    chosen = planned.candidate();
    executor = planned.executor();
    forecaster = planned.forecaster();
    tasks = executor.compiled().program.tasks();
    arrays = new NodeArrays(List.copyOf(chosen.graph().nodes()), tasks);

    this.candidates =
        shades -> {
          List<Candidate> same =
              candidates.apply(shades).stream().filter(c -> c.graph() == chosen.graph()).toList();
          return same.isEmpty() ? List.of(chosen) : same;
        };
  }

  /** The graph stays as it was planned, so that transfers still fit. */
  private Planned planAgain(double[] timed, Cancellation cancellation) {
    return Planned.of(
        engine, candidates, _ -> tasks, options.withoutCandidate().request(), timed, cancellation);
  }

  /** Runs the graph on a value for each of its inputs. */
  public Outputs run(Map<Node, double[]> inputs) {
    Transfer feed = arrays.feed(inputs);
    Map<Node, double[]> outputs = arrays.newOutputs();
    return new Outputs(outputs, run(feed, arrays.drain(outputs)));
  }

  /** Runs the graph from the caller's data to the caller's data, by the shortest way. */
  public Measurement run(Transfer feed, Transfer drain) {
    return new Measurement(
        call(
            cancellation -> watching(feed, watched -> executor.run(watched, drain, cancellation))));
  }

  /** Runs the graph on the {@linkplain #load loaded} inputs. This is the run that is predicted. */
  public Measurement run() {
    return new Measurement(call(cancellation -> executor.run(cancellation)));
  }

  /** Puts the inputs in slow memory, where they stay until others are given. */
  public void load(Transfer feed) {
    call(
        cancellation ->
            watching(
                feed,
                watched -> {
                  executor.load(watched, cancellation);
                  return true;
                }));
  }

  /**
   * Replaces the values of some {@linkplain Node#resident resident} inputs. While the plan's memory
   * lacks its resident inputs, as at first, the feed is asked for all of them.
   */
  public void load(Transfer feed, Collection<Node> residents) {
    int[] nodes = arrays.residents(residents);
    call(
        cancellation ->
            watching(
                feed,
                watched -> {
                  executor.transferResidents(Pass.loading(watched), nodes, cancellation);
                  return true;
                }));
  }

  /** Takes the values that some {@linkplain Node#resident resident} inputs have now. */
  public void read(Transfer drain, Collection<Node> residents) {
    int[] nodes = arrays.residents(residents);
    act(cancellation -> executor.transferResidents(Pass.reading(drain), nodes, cancellation));
  }

  /** Takes the outputs of the last {@link #run()} from slow memory. */
  public void read(Transfer drain) {
    act(cancellation -> executor.read(drain, cancellation));
  }

  /**
   * Times the kernels that have no {@linkplain RawKernel#family family}, by running the graph on
   * sample inputs until its time has settled, which takes up to two seconds or seven runs. Unless
   * its strategy was given, the plan is then made again with those times. Loaded inputs are
   * dropped, resident ones too.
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
                cancellation -> {
                  double[] timed =
                      watching(feed, watched -> executor.timeKernels(watched, cancellation));
                  executor.release();
                  Planned again = planAgain(timed, planning);
                  executor = again.executor();
                  forecaster = again.forecaster();
                  return true;
                }));
  }

  /** The predicted time of a warm {@link #run()}. */
  public double predictedSeconds() {
    return prediction().seconds();
  }

  /** The predicted time of a warm run from your data to your data. */
  public double predictedEndToEndSeconds() {
    return prediction().endToEndSeconds();
  }

  /** Measures for some milliseconds what {@link Prediction#slowdown} would be now. */
  public double slowdown() {
    return engine.register(this, null, forecaster::pace).slowdown();
  }

  /**
   * The prediction in detail. The first call measures what the profile lacks, and the machine's
   * speed then.
   */
  public Prediction prediction() {
    return new Prediction(forecaster.prediction(this));
  }

  Prediction tracedPrediction() {
    return new Prediction(forecaster.tracedPrediction(this));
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
    return executor.compiled().strategy;
  }

  /** The strategy's cost on its own machine. */
  public Cost cost() {
    return executor.compiled().cost();
  }

  /** The candidate that won, with which its graph can be planned again in other ways. */
  public Candidate candidate() {
    return chosen;
  }

  /** The bytes of the largest buffer of a worker, with kernels' scratch. */
  public long fastMemoryPeak() {
    return executor.compiled().program.fastBytes();
  }

  /**
   * The bytes that values take in slow memory, with the inputs and the outputs; in a cluster, the
   * most that one process holds.
   */
  public long slowMemoryPeak() {
    return executor.compiled().slowBytes();
  }

  /** The most shades that one process has: in a cluster a run of the strategy's, and else all. */
  public int shadesPerProcess() {
    return executor.compiled().shadesEach();
  }

  /** Where this process's workers run. */
  public Placement placement() {
    return engine.simulated != null
        ? new Placement(List.of(), "the machine is simulated")
        : call(_ -> engine.pool.placement(shadesPerProcess()));
  }

  /**
   * How far the run under way has come, from 0 to about 1; between runs, how far the last one came.
   * It does not wait for its turn.
   */
  public double progress() {
    return executor.progress();
  }

  /** Writes the plan, without kernels or their times, for {@link RedBlue#loadPlan}. */
  public void save(Path file) {
    executor.compiled().asFile().write(file, tasks);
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
    engine.tidy(() -> executor.release());
  }

  /** Its size, shades and memory, with the predicted time if that is known. It measures nothing. */
  @Override
  public String toString() {
    CompiledPlan compiled = executor.compiled();
    return "%s on %s in %s; fast memory %s a worker, slow memory %s%s"
        .formatted(
            Quantities.count(tasks.userNodes(), "node"),
            Quantities.count(compiled.strategy.machine().shades(), "shade"),
            Quantities.count(compiled.strategy.supersteps(), "superstep"),
            Quantities.bytes(compiled.program.fastBytes()),
            Quantities.bytes(compiled.slowBytes()),
            forecaster
                .known()
                .map(known -> "; predicted " + Quantities.seconds(known.endToEnd()))
                .orElse(""));
  }

  /** Only for use in the engine's turn. */
  private <T> T watching(Transfer feed, Function<Transfer, T> work) {
    if (feed instanceof Loan.Lender) {
      return work.apply(feed);
    }
    WatchedFeed watched = new WatchedFeed(feed, tasks);
    try {
      return work.apply(watched);
    } finally {
      warnedOfFeed = warnedOfFeed || watched.report(engine.settings.log());
    }
  }

  private void act(Consumer<Cancellation> work) {
    call(
        cancellation -> {
          work.accept(cancellation);
          return true;
        });
  }

  private <T> T call(Function<Cancellation, T> work) {
    return engine.call(
        this,
        options.timeout,
        cancellation -> {
          if (closed) {
            throw new IllegalStateException("the plan is closed");
          }
          return work.apply(cancellation);
        });
  }
}
