package dev.redblue.bench;

import dev.redblue.runtime.Plan;
import dev.redblue.runtime.PlanOptions;
import dev.redblue.runtime.RedBlue;
import dev.redblue.runtime.Settings;
import dev.redblue.runtime.Store;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * The smallest task at which a stencil graph with a column for each thread keeps half of the
 * threads' speed, for us on the arena and for futures.
 */
final class GrainRow implements Row {
  private static final String OURS = "RedBlue";
  private static final List<Integer> ITERATIONS = List.of(4096, 2048, 1024, 512, 256, 128, 64, 32);
  private static final String SERIAL = contender("one plain loop", ITERATIONS.getFirst());
  private static final int WARM_UP_RUNS = 10;
  private static final double MOST_SECONDS = 3e-6;

  @Override
  public String name() {
    return "grain";
  }

  @Override
  public String title() {
    return "the smallest efficient task of a 1D stencil graph, beside CompletableFuture";
  }

  @Override
  public List<Case> cases() {
    return List.of(new Case("1000 steps, by the iterations in a task", 1000, List.of()));
  }

  @Override
  public List<String> contenders() {
    List<String> names = new ArrayList<>(List.of(SERIAL));
    for (int iterations : ITERATIONS) {
      names.add(contender(OURS, iterations));
      names.add(contender(FutureGraph.NAME, iterations));
    }
    return names;
  }

  @Override
  public List<Target> targets() {
    return List.of();
  }

  @Override
  public void enter(Match match, int steps) {
    RedBlue runtime = match.own(RedBlue.open(Settings.defaults().withStore(Store.ARENA)));
    for (int iterations : ITERATIONS) {
      GrainGraph tasks = new GrainGraph(Match.THREADS, steps, iterations);
      PlanOptions options =
          PlanOptions.defaults().withShades(Match.THREADS).withScheduler(tasks.scheduler);
      Plan plan = match.own(runtime.plan(tasks.graph, options));
      FutureGraph futures = match.own(new FutureGraph(tasks.graph));
      plan.load(tasks.feed());
      futures.load(tasks.feed());
      for (int run = 0; run < WARM_UP_RUNS; run++) {
        plan.run();
        futures.run();
      }
      double[] expected = new double[Match.THREADS];
      double[] ours = new double[Match.THREADS];
      double[] theirs = new double[Match.THREADS];
      tasks.evaluate(expected);
      plan.read(tasks.drain(ours));
      futures.read(tasks.drain(theirs));
      MemorySegment serial = MemorySegment.ofArray(expected);
      Match.requireAgreement("RedBlue and the loop", MemorySegment.ofArray(ours), serial, 0);
      Match.requireAgreement("the futures and the loop", MemorySegment.ofArray(theirs), serial, 0);
      match.add(contender(OURS, iterations), plan::run);
      match.add(contender(FutureGraph.NAME, iterations), futures::run);
      if (iterations == ITERATIONS.getFirst()) {
        match.add(SERIAL, () -> tasks.evaluate(expected));
      }
    }
  }

  @Override
  public List<String> conclude(List<Outcome> outcomes) {
    if (outcomes.isEmpty()) {
      return List.of();
    }
    double ours = smallestEfficientTask(outcomes.getFirst(), OURS);
    double theirs = smallestEfficientTask(outcomes.getFirst(), FutureGraph.NAME);
    boolean reached = ours <= MOST_SECONDS && 2 * ours <= theirs;
    return List.of(
        "smallest task at 50%% efficiency: %s %s, %s %s"
            .formatted(OURS, microseconds(ours), FutureGraph.NAME, microseconds(theirs)),
        "target, half the futures' and at most 3 us: " + (reached ? "reached" : "missed"));
  }

  /**
   * The task's own time at which a step takes twice as long, between the two sizes around it. It is
   * the smallest size's where all keep 50%, and infinite where the largest does not.
   */
  static double smallestEfficientTask(Outcome outcome, String who) {
    int steps = outcome.measured().size();
    double iteration = outcome.seconds(SERIAL) / steps / Match.THREADS / ITERATIONS.getFirst();
    double efficient = Double.POSITIVE_INFINITY;
    double slack = 0;
    for (int iterations : ITERATIONS) {
      double task = iteration * iterations;
      double excess = outcome.seconds(contender(who, iterations)) / steps - 2 * task;
      if (excess > 0) {
        return Double.isInfinite(efficient)
            ? efficient
            : task + (efficient - task) * excess / (excess + slack);
      }
      efficient = task;
      slack = -excess;
    }
    return efficient;
  }

  private static String contender(String who, int iterations) {
    return who + ", " + iterations;
  }

  private static String microseconds(double seconds) {
    return Double.isInfinite(seconds)
        ? "above every size tried"
        : String.format(Locale.ROOT, "%.2f us", seconds * 1e6);
  }
}
