package dev.redblue.bench.validate;

import dev.redblue.bench.Forks;
import dev.redblue.runtime.Measurement;
import dev.redblue.runtime.Plan;
import dev.redblue.runtime.PlanOptions;
import dev.redblue.runtime.RedBlue;
import dev.redblue.runtime.Store;
import dev.redblue.runtime.support.WarmUp;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/**
 * The JMH benchmark for the configurations of one family. All are predicted before any is run. Each
 * iteration belongs to the next in turn, so that a slow spell of the machine falls on all of them.
 */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.SampleTime)
@OutputTimeUnit(TimeUnit.SECONDS)
public class Trial {
  /** Other plans have had the caches since a plan's last turn, so it first runs this long. */
  private static final Duration SETTLING = Duration.ofMillis(20);

  private static final Duration LONGEST_WARM_UP = Duration.ofSeconds(3);

  @Param("")
  public String folder;

  private final List<RedBlue> runtimes = new ArrayList<>();
  private final List<Plan> plans = new ArrayList<>();
  private final List<Forecast> forecasts = new ArrayList<>();
  private final List<Observation> turns = new ArrayList<>();
  private final List<Measurement> runs = new ArrayList<>();

  /**
   * Plans and predicts, then loads the inputs and warms up. The configurations come sorted by
   * store.
   */
  @Setup(Level.Trial)
  public void plan() throws IOException {
    Forks.endWithParent();
    Exchange exchange = new Exchange(Path.of(folder));
    Exchange.Order order = exchange.read(Exchange.Order.class);
    ParameterSweep sweep = new ParameterSweep(order.shades());
    Map<String, Subject> subjects = new HashMap<>();
    List<Runnable> loads = new ArrayList<>();
    Store store = null;
    for (Configuration configuration : order.configurations()) {
      if (configuration.store() != store) {
        // The next runtime reads the profile when the last has finished adding to it.
        store = configuration.store();
        runtimes.add(RedBlue.open(order.settings().withStore(store)));
      }
      Subject subject = subjects.computeIfAbsent(configuration.graph(), sweep::subject);
      Plan plan = plan(subject, configuration.options(subject), exchange.plan(configuration));
      plans.add(plan);
      loads.add(() -> plan.load(subject.feed()));
    }
    loads.forEach(Runnable::run);
    WarmUp.start(LONGEST_WARM_UP)
        .settle(() -> plans.stream().mapToDouble(plan -> WarmUp.repeat(SETTLING, plan::run)).sum());
  }

  private Plan plan(Subject subject, PlanOptions options, Path kept) {
    if (Files.exists(kept)) {
      return runtimes.getLast().loadPlan(kept, subject.graph());
    }
    Plan plan = runtimes.getLast().plan(subject.graph(), options);
    forecasts.add(Forecast.of(plan));
    plan.save(kept);
    return plan;
  }

  /** Warms the caches for the plan whose turn it is. */
  @Setup(Level.Iteration)
  public void settle() {
    WarmUp.repeat(SETTLING, this::run);
    runs.clear();
  }

  /** One run, with its inputs in slow memory. */
  @Benchmark
  public void run() {
    runs.add(plans.get(turns.size() % plans.size()).run());
  }

  /** Keeps the turn's median run, and passes the turn on. */
  @TearDown(Level.Iteration)
  public void endTurn() {
    runs.sort(Comparator.comparingDouble(Measurement::seconds));
    turns.add(Observation.of(runs.get((runs.size() - 1) / 2)));
  }

  /** Answers the JVM that forked this one. */
  @TearDown(Level.Trial)
  public void finish() throws IOException {
    new Exchange(Path.of(folder)).write(new Exchange.Answer(forecasts, turns));
    runtimes.forEach(RedBlue::close);
  }
}
