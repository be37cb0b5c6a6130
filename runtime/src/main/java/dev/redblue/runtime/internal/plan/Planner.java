package dev.redblue.runtime.internal.plan;

import dev.redblue.runtime.Candidate;
import dev.redblue.runtime.internal.TaskTable;
import dev.redblue.runtime.internal.checkpoint.StoreFiles;
import dev.redblue.runtime.internal.exec.Cancellation;
import dev.redblue.runtime.internal.os.NativeMemory;
import dev.redblue.runtime.support.Lines;
import dev.redblue.scheduler.Checker;
import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.Machine;
import dev.redblue.scheduler.Problem;
import dev.redblue.scheduler.Scheduler;
import dev.redblue.scheduler.Schedulers;
import dev.redblue.scheduler.SearchOptions;
import dev.redblue.scheduler.SlowMemoryException;
import dev.redblue.scheduler.Strategy;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;

/**
 * Owns every choice of a plan: the candidate, k and fast memory. What the user left open goes by
 * the {@link Estimator}'s times.
 */
final class Planner {
  /** More fast memory is tried where moves take more than this share of the time. */
  private static final double MOVE_BOUND = 0.25;

  /** A later choice must be predicted this much faster, or noise would decide. */
  private static final double MARGIN = 0.98;

  /** The share of their time that kernels and moves may shrink to when the other cores are idle. */
  private static final double KERNELS_ALONE = 0.8;

  private static final double MOVES_ALONE = 0.5;

  /** In a run this short, the moves may all be from core to core, and vanish. */
  private static final double SHORT_SECONDS = 1e-3;

  private static final int LEAN_ATTEMPTS = 4;

  /**
   * Whoever starts a cluster wants it used, unless one process saves this share and these seconds.
   */
  private static final double MARGIN_OF_ONE_PROCESS = 0.8;

  private static final double NOTICEABLE_SECONDS = 0.01;

  final PlanBuilder builder;
  private final Engine engine;
  private final PlanRequest options;
  private final Cancellation cancellation;
  private final Estimator estimator;

  /** What the last candidate took to schedule and compile. */
  private long candidateNanos;

  /** Starts the planning time. */
  Planner(PlanBuilder builder, Cancellation cancellation) {
    this.builder = builder;
    this.cancellation = cancellation;
    engine = builder.engine;
    options = builder.options;
    estimator =
        new Estimator(engine, options, builder.memory.isPresent(), builder.timed, cancellation);
  }

  Choice plan() {
    Choice best = choose();
    if (lack(best) > 0) {
      throw new InputException(
          "%d bytes of memory are too few for this plan, which needs %d with k = %d"
              .formatted(bound(), best.compiled().neededBytes(), best.compiled().shadesEach()));
    } else if (excess(best) > 0) {
      throw new InputException(
          "%d bytes of slow memory are too few: the least that was found is %d"
              .formatted(options.slowMemory(), best.compiled().slowBytes()));
    }
    return best;
  }

  private long bound() {
    return builder.memory.orElse(
        options
            .memory()
            .orElse(engine.simulated == null ? Long.MAX_VALUE : engine.simulated.memory()));
  }

  /** What a plan on a disk or a cluster needs beyond its bound on memory. */
  private long lack(Choice choice) {
    return Math.max(0, choice.compiled().neededBytes() - bound());
  }

  private long excess(Choice choice) {
    return Math.max(0, choice.compiled().slowBytes() - options.slowMemory());
  }

  private Choice choose() {
    if (options.storeFile() == null && (options.checkpoints() > 0 || options.resume())) {
      throw new InputException("checkpoints and resuming need a store file");
    }
    if (options.storeFile() != null && options.resume() && engine.cluster == null) {
      Choice resumed = new PlanReader(builder).resume(new StoreFiles(options.storeFile()));
      if (resumed != null) {
        return resumed;
      }
    }
    if (options.strategy() != null) {
      Candidate first = builder.candidatesFor(options.strategy().machine().shades()).getFirst();
      return builder.choice(
          first, builder.adopt(first, builder.tasks(first), options.strategy(), options));
    }
    int shades = builder.shadesEach() * engine.processes();
    if (engine.simulated != null && builder.shadesEach() > engine.simulated.cores()) {
      throw new InputException(
          "k = %d is more than the %d cores of the simulated machine"
              .formatted(builder.shadesEach(), engine.simulated.cores()));
    }
    List<Candidate> all = builder.candidatesFor(shades);
    List<Candidate> fitting = all.stream().filter(this::fits).toList();
    if (fitting.isEmpty()) {
      throw shortage(Collections.min(all, Comparator.comparingLong(this::leastMemory)));
    }
    Choice best = fastest(fitting, shades);
    best = lean(best, shades);
    if (engine.processes() > 1) {
      return options.shades().isEmpty() ? orOneProcess(best) : best;
    } else if (options.shades().isEmpty()
        && shades > 1
        && (excess(best) > 0
            || lack(best) > 0
            || (builder.memory.isEmpty() && mightRunSoonerAlone(best)))) {
      List<Candidate> alone = builder.candidatesFor(1).stream().filter(this::fits).toList();
      return alone.isEmpty() ? best : faster(best, lean(fastest(alone, 1), 1));
    }
    return best;
  }

  /** Over a slow network, one process can be done sooner than all. */
  private Choice orOneProcess(Choice best) {
    Estimator.Estimate time = estimator.estimate(best);
    if (!estimator.isInSeconds()
        || time.total() < NOTICEABLE_SECONDS
        || time.kernels() / builder.shadesEach() > MARGIN_OF_ONE_PROCESS * time.total()) {
      return best;
    }
    List<Candidate> fitting =
        builder.candidatesFor(builder.shadesEach()).stream().filter(this::fits).toList();
    Choice alone = fitting.isEmpty() ? best : fastest(fitting, builder.shadesEach());
    boolean fits =
        lack(alone) == 0
            && excess(alone) == 0
            && alone.compiled().neededBytes()
                < (engine.simulated == null ? NativeMemory.available() / 2 : Long.MAX_VALUE);
    double share = Math.min(MARGIN_OF_ONE_PROCESS, 1 - NOTICEABLE_SECONDS / time.total());
    return fits && estimator.isFaster(alone, share, best) ? alone : best;
  }

  private long fastMemory(Candidate candidate) {
    return options.fastMemory().orElse(candidate.fastMemory());
  }

  private long leastMemory(Candidate candidate) {
    return builder.tasks(candidate).leastFastMemory();
  }

  private boolean fits(Candidate candidate) {
    return fastMemory(candidate) >= leastMemory(candidate);
  }

  private InputException shortage(Candidate candidate) {
    Graph graph = builder.tasks(candidate).graph();

    return new InputException(
        "%d bytes of fast memory are too few: node %s and its inputs need %d, the least that works"
            .formatted(
                fastMemory(candidate), graph.name(graph.largestNode()), leastMemory(candidate)));
  }

  private Choice fastest(List<Candidate> all, int shades) {
    Choice best = plan(all.getFirst(), shades);
    for (Candidate other : all.subList(1, all.size())) {
      if (excess(best) > 0
          || (estimator.hasTimeFor(candidateNanos)
              && (other.graph() != best.candidate().graph() || mightGainByMemory(best, other)))) {
        best = faster(best, plan(other, shades));
      }
    }
    return best;
  }

  /**
   * Has the general scheduler search within the bound on slow memory, unless that is met or the
   * user named a scheduler. Addresses take more than the model counts, so the search aims ever
   * lower.
   */
  private Choice lean(Choice first, int shades) {
    Choice best = first;
    Candidate candidate = first.candidate();
    // The bound is on each process's share, and the search counts them all.
    long lines = (long) ((double) options.slowMemory() / Lines.BYTES * engine.processes());
    for (int attempt = 0;
        attempt < LEAN_ATTEMPTS && excess(best) > 0 && options.scheduler() == null;
        attempt++) {
      TaskTable tasks = builder.tasks(candidate);
      CompiledPlan found = schedule(candidate, tasks, within(lines), shades);
      best = faster(best, builder.choice(candidate, found));
      long counted = Checker.slowMemoryPeak(tasks.graph(), found.strategy);
      if (counted > lines) {
        break;
      }
      double share = (double) options.slowMemory() / (double) found.slowBytes();
      lines = attempt + 2 < LEAN_ATTEMPTS ? (long) (share * (double) counted) : 0;
    }
    return best;
  }

  private static Scheduler within(long lines) {
    return problem -> {
      try {
        return Schedulers.named("auto", SearchOptions.DEFAULT.withSlowMemory(lines))
            .schedule(problem);
      } catch (SlowMemoryException e) {
        return e.leanest();
      }
    };
  }

  private boolean mightGainByMemory(Choice best, Candidate other) {
    long own = best.candidate().fastMemory();
    if (options.fastMemory().isPresent() || best.compiled().program.fastBytes() <= own / 2) {
      return false;
    }
    Estimator.Estimate time = estimator.estimate(best);
    return other.fastMemory() > own && time.moves() > MOVE_BOUND * (time.moves() + time.kernels());
  }

  /** A plan for one shade needs calibrations of its own, so it is made only if it could win. */
  private boolean mightRunSoonerAlone(Choice best) {
    Estimator.Estimate time = estimator.estimate(best);
    return (estimator.isInSeconds() && time.total() < SHORT_SECONDS)
        || (estimator.hasTimeFor(candidateNanos)
            && KERNELS_ALONE * time.kernels() + MOVES_ALONE * time.moves() < time.total());
  }

  /** The loser has never run, so it holds no memory to free. */
  private Choice faster(Choice best, Choice other) {
    if (lack(best) > 0 || lack(other) > 0) {
      return lack(other) < lack(best) ? other : best;
    } else if (excess(best) != excess(other)) {
      return excess(other) < excess(best) ? other : best;
    }
    return estimator.isFaster(other, MARGIN, best) ? other : best;
  }

  private Choice plan(Candidate candidate, int shades) {
    TaskTable tasks = builder.tasks(candidate);

    Scheduler scheduler = Objects.requireNonNullElse(options.scheduler(), candidate.scheduler());
    return builder.choice(candidate, schedule(candidate, tasks, scheduler, shades));
  }

  private CompiledPlan schedule(
      Candidate candidate, TaskTable tasks, Scheduler scheduler, int shades) {
    long lines = fastMemory(candidate) / Lines.BYTES - tasks.scratchLines();
    Estimator.Weights weights = estimator.weights(tasks, builder.partition(shades));
    Machine machine = new Machine(shades, lines, weights.g(), weights.latency());
    Problem problem = new Problem(weights.graph(), machine, builder.rules(tasks));
    long start = System.nanoTime();
    Strategy strategy =
        cancellation.interruptibly(
            () ->
                Objects.requireNonNull(
                    scheduler.schedule(problem), "the scheduler returned no strategy"));
    CompiledPlan compiled =
        builder.adopt(candidate, tasks, builder.regroup(tasks, strategy.on(machine)), options);
    candidateNanos = System.nanoTime() - start;
    return PlanBuilder.requireWithin(fastMemory(candidate), compiled);
  }
}
