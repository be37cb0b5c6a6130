package dev.redblue.cli;

import dev.redblue.scheduler.Checker;
import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.Problem;
import dev.redblue.scheduler.Schedulers;
import dev.redblue.scheduler.SearchOptions;
import dev.redblue.scheduler.Solution;
import dev.redblue.scheduler.Strategy;
import dev.redblue.scheduler.io.StrategyFiles;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "schedule",
    description = "Find a cheap strategy for a graph. Ctrl-C keeps the best so far.",
    sortOptions = false,
    footer = {"", "Example:", "  redblue schedule graph.hdag -k 4 -r 32 -g 2 --out strategy.mpp"})
final class ScheduleCommand implements Subcommand {
  private static final Duration TIME_OF_AUTO = Duration.ofSeconds(5);
  private static final Duration TIME_OF_EXACT = Duration.ofMinutes(1);

  private static final Duration FIRST_STRATEGY_GRACE = Duration.ofSeconds(1);

  @Mixin GraphInput input;

  @Mixin ProblemOptions game;

  @Option(
      names = "--scheduler",
      paramLabel = "NAME",
      description = "auto (the default), exact, greedy, greedy-fraction or baseline.")
  String scheduler = "auto";

  @Option(
      names = "--time-limit",
      paramLabel = "TIME",
      description = "How long to search (default: 5s, 1m for exact, and none with --steps).")
  @Nullable Duration timeLimit;

  @Option(
      names = "--steps",
      paramLabel = "N",
      description = "How many changes to try. With one seed it always gives the same strategy.")
  @Nullable Long steps;

  @Option(
      names = "--slow-memory",
      paramLabel = "SIZE",
      description = "The most that slow memory may hold, in the units of r (default: no bound).")
  @Nullable Long slowMemory;

  @Option(names = "--seed", paramLabel = "N", description = "Seeds the search (default: 0).")
  long seed;

  @Option(
      names = "--improve",
      paramLabel = "S.mpp",
      description = "Start from this strategy. Its machine and rules become the defaults.")
  @Nullable Path improve;

  @Option(names = "--out", paramLabel = "S.mpp", description = "Write the strategy to this file.")
  @Nullable Path out;

  @Mixin Output output;

  private volatile boolean found;

  @Override
  public Integer call() {
    SearchOptions options = options();
    game.requireMachineUnless(improve != null);
    output.willWrite(out);
    Graph graph = input.read(output);
    Strategy start = improve == null ? null : StrategyFiles.read(improve, graph);
    Problem problem = game.problem(graph, start);
    output.progress("scheduling");
    long began = System.nanoTime();
    Solution solution;
    Thread caller = Thread.currentThread();
    try (Interrupts.Scope _ = Interrupts.onInterrupt(() -> stop(caller))) {
      solution =
          Schedulers.solve(scheduler, problem, start == null ? options : options.withStart(start));
    }
    double seconds = (double) (System.nanoTime() - began) / 1e9;
    // A file channel would refuse to write for an interrupted thread.
    boolean interrupted = Thread.interrupted();
    if (interrupted) {
      output.note("interrupted: keeping the best strategy so far");
    }
    Summary summary = summary(problem, solution, seconds).key("interrupted", interrupted);
    if (out != null) {
      output.progress("writing " + out);
      StrategyFiles.write(out, graph, solution.strategy());
      summary.line("wrote", out.toString()).key("out", out.toString());
    }
    output.print(summary);
    return OK;
  }

  /** A first strategy cannot be cut short, and until there is one there is nothing to keep. */
  private void stop(Thread caller) {
    caller.interrupt();
    if (!found) {
      LockSupport.parkNanos(FIRST_STRATEGY_GRACE.toNanos());
    }
    if (!found) {
      Interrupts.exit();
    }
  }

  private void progress(double cost) {
    found = true;
    output.progress("searching; best cost " + Units.number(cost));
  }

  private SearchOptions options() {
    Schedulers.named(scheduler, SearchOptions.DEFAULT);
    if (improve != null && !scheduler.equals("auto") && !scheduler.equals("exact")) {
      throw new InputException("--improve needs the scheduler auto or exact, not " + scheduler);
    }
    SearchOptions options = SearchOptions.DEFAULT.withSeed(seed).withProgress(this::progress);
    options = slowMemory == null ? options : options.withSlowMemory(slowMemory);
    if (steps != null) {
      options = options.withSteps(steps);
    } else {
      options = options.withTimeLimit(scheduler.equals("exact") ? TIME_OF_EXACT : TIME_OF_AUTO);
    }
    return timeLimit == null ? options : options.withTimeLimit(timeLimit);
  }

  private Summary summary(Problem problem, Solution solution, double seconds) {
    return new Summary()
        .graph(problem.graph())
        .machine(problem.machine())
        .line("scheduler", scheduler + ", " + Units.seconds(seconds))
        .key("scheduler", scheduler)
        .key("seconds", seconds)
        .cost(solution.cost(), solution.strategy().supersteps())
        .slowMemory(Checker.slowMemoryPeak(problem.graph(), solution.strategy()))
        .bound(solution.lowerBound(), solution.cost().total())
        .line("optimal", solution.optimal() ? "yes, proved" : "not proved")
        .key("optimal", solution.optimal());
  }
}
