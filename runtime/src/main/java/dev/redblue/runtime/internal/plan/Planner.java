package dev.redblue.runtime.internal.plan;

import dev.redblue.runtime.Candidate;
import dev.redblue.runtime.TaskGraph;
import dev.redblue.runtime.internal.TaskTable;
import dev.redblue.runtime.internal.checkpoint.StoreFiles;
import dev.redblue.runtime.internal.checkpoint.StoredPlan;
import dev.redblue.runtime.internal.cluster.Partition;
import dev.redblue.runtime.internal.cluster.ShadeGrouping;
import dev.redblue.runtime.internal.compile.CheckedStrategy;
import dev.redblue.runtime.internal.exec.Cancellation;
import dev.redblue.runtime.internal.os.NativeMemory;
import dev.redblue.runtime.support.CandidateDetails;
import dev.redblue.runtime.support.Lines;
import dev.redblue.runtime.support.SampleArrays;
import dev.redblue.scheduler.Checker;
import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.InvalidStrategyException;
import dev.redblue.scheduler.Machine;
import dev.redblue.scheduler.Problem;
import dev.redblue.scheduler.Rules;
import dev.redblue.scheduler.Scheduler;
import dev.redblue.scheduler.Schedulers;
import dev.redblue.scheduler.SearchOptions;
import dev.redblue.scheduler.SlowMemoryException;
import dev.redblue.scheduler.Strategy;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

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

  private final Engine engine;
  private final IntFunction<List<Candidate>> candidates;
  private final Function<TaskGraph, TaskTable> freezer;
  private final PlanRequest options;
  private final double @Nullable [] timed;
  private final Cancellation cancellation;
  private final Estimator estimator;

  /** The bound of a plan on a disk. */
  private final OptionalLong memory;

  /** What the last candidate took to schedule and compile. */
  private long candidateNanos;

  private final Map<Integer, List<Candidate>> offered = new HashMap<>();

  /** Starts the planning time. */
  Planner(
      Engine engine,
      IntFunction<List<Candidate>> candidates,
      Function<TaskGraph, TaskTable> freezer,
      PlanRequest options,
      double @Nullable [] timed,
      Cancellation cancellation) {
    this.engine = engine;
    this.candidates = candidates;
    this.freezer = freezer;
    this.options = options;
    this.timed = timed;
    this.cancellation = cancellation;
    memory = engine.memory(options);
    estimator = new Estimator(engine, options, memory.isPresent(), timed, cancellation);
  }

  /** A candidate with its strategy. */
  record Choice(Candidate candidate, CompiledPlan compiled, Forecaster forecaster) {}

  Choice plan() {
    Choice best = choose();
    if (lack(best) > 0) {
      throw new InputException(
          "%d bytes of memory are too few for this plan, which needs %d with k = %d"
              .formatted(bound(), best.compiled.neededBytes(), best.compiled.shadesEach()));
    } else if (excess(best) > 0) {
      throw new InputException(
          "%d bytes of slow memory are too few: the least that was found is %d"
              .formatted(options.slowMemory(), best.compiled.slowBytes()));
    }
    return best;
  }

  private Choice choice(Candidate candidate, CompiledPlan compiled) {
    SampleArrays samples =
        candidate.scheduler() instanceof CandidateDetails own ? own.samples() : null;
    return new Choice(candidate, compiled, new Forecaster(engine, compiled, timed, samples));
  }

  private long bound() {
    return memory.orElse(
        options
            .memory()
            .orElse(engine.simulated == null ? Long.MAX_VALUE : engine.simulated.memory()));
  }

  /** What a plan on a disk or a cluster needs beyond its bound on memory. */
  private long lack(Choice choice) {
    return Math.max(0, choice.compiled.neededBytes() - bound());
  }

  private long excess(Choice choice) {
    return Math.max(0, choice.compiled.slowBytes() - options.slowMemory());
  }

  private Choice choose() {
    if (options.storeFile() == null && (options.checkpoints() > 0 || options.resume())) {
      throw new InputException("checkpoints and resuming need a store file");
    }
    if (options.storeFile() != null && options.resume() && engine.cluster == null) {
      Choice resumed = resume(new StoreFiles(options.storeFile()));
      if (resumed != null) {
        return resumed;
      }
    }
    if (options.strategy() != null) {
      Candidate first = candidatesFor(options.strategy().machine().shades()).getFirst();
      return choice(first, adopt(first, freezer.apply(first.graph()), options.strategy(), options));
    }
    int shades = shadesEach() * engine.processes();
    if (engine.simulated != null && shadesEach() > engine.simulated.cores()) {
      throw new InputException(
          "k = %d is more than the %d cores of the simulated machine"
              .formatted(shadesEach(), engine.simulated.cores()));
    }
    List<Candidate> all = candidatesFor(shades);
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
            || (memory.isEmpty() && mightRunSoonerAlone(best)))) {
      List<Candidate> alone = candidatesFor(1).stream().filter(this::fits).toList();
      return alone.isEmpty() ? best : faster(best, lean(fastest(alone, 1), 1));
    }
    return best;
  }

  private int shadesEach() {
    return options.shades().orElse(engine.defaultShades());
  }

  /** Over a slow network, one process can be done sooner than all. */
  private Choice orOneProcess(Choice best) {
    Estimator.Estimate time = estimator.estimate(best);
    if (!estimator.isInSeconds()
        || time.total() < NOTICEABLE_SECONDS
        || time.kernels() / shadesEach() > MARGIN_OF_ONE_PROCESS * time.total()) {
      return best;
    }
    List<Candidate> fitting = candidatesFor(shadesEach()).stream().filter(this::fits).toList();
    Choice alone = fitting.isEmpty() ? best : fastest(fitting, shadesEach());
    boolean fits =
        lack(alone) == 0
            && excess(alone) == 0
            && alone.compiled.neededBytes()
                < (engine.simulated == null ? NativeMemory.available() / 2 : Long.MAX_VALUE);
    double share = Math.min(MARGIN_OF_ONE_PROCESS, 1 - NOTICEABLE_SECONDS / time.total());
    return fits && estimator.isFaster(alone, share, best) ? alone : best;
  }

  /** Takes over the plan of another process, or of a store. */
  Choice follow(SharedPlan shared) {
    List<Candidate> all = candidatesFor(shared.partition().shades());
    Candidate candidate = all.get(Math.min(shared.candidate(), all.size() - 1));
    TaskTable tasks = freezer.apply(candidate.graph());
    if (!SharedPlan.identityOf(tasks).equals(shared.identity())) {
      throw new InputException(
          "its graph or its kernels differ: the plan is for %s, but here is %s"
              .formatted(shared.identity(), SharedPlan.identityOf(tasks)));
    }
    PlanFile file = shared.plan();
    return choice(
        candidate,
        new CompiledPlan(
            engine, tasks, options.resuming(file), file.strategy(), null, shared.partition()));
  }

  List<Candidate> candidatesFor(int shades) {
    List<Candidate> all = offered.computeIfAbsent(shades, candidates::apply);
    if (all.isEmpty()) {
      throw new InputException("there is no candidate to plan for k = " + shades);
    } else if (options.candidate().orElse(0) >= all.size()) {
      throw new InputException(
          "there is no candidate %d: for k = %d they go from 0 to %d"
              .formatted(options.candidate().getAsInt(), shades, all.size() - 1));
    }
    return options.candidate().isPresent() ? List.of(all.get(options.candidate().getAsInt())) : all;
  }

  private long fastMemory(Candidate candidate) {
    return options.fastMemory().orElse(candidate.fastMemory());
  }

  private long leastMemory(Candidate candidate) {
    return freezer.apply(candidate.graph()).leastFastMemory();
  }

  private boolean fits(Candidate candidate) {
    return fastMemory(candidate) >= leastMemory(candidate);
  }

  private InputException shortage(Candidate candidate) {
    Graph graph = freezer.apply(candidate.graph()).graph();

    return new InputException(
        "%d bytes of fast memory are too few: node %s and its inputs need %d, the least that works"
            .formatted(
                fastMemory(candidate), graph.name(graph.largestNode()), leastMemory(candidate)));
  }

  /** Where no candidate is the stored one, reading the plan for the first says what differs. */
  private @Nullable Choice resume(StoreFiles files) {
    Path saved = files.planToResume();
    if (saved == null) {
      return null;
    }
    Optional<StoredPlan> stored = files.storedPlan();
    List<Candidate> all =
        candidatesFor(options.shades().orElse(stored.map(StoredPlan::shades).orElse(1)));
    Candidate candidate =
        all.stream()
            .filter(each -> stored.isPresent() && stored.get().isFor(freezer.apply(each.graph())))
            .findFirst()
            .orElse(all.getFirst());
    TaskTable tasks = freezer.apply(candidate.graph());
    return files.isOutdatedFor(tasks) ? null : choice(candidate, resume(saved, candidate, tasks));
  }

  private CompiledPlan resume(Path saved, Candidate candidate, TaskTable tasks) {
    try {
      PlanFile file = PlanFile.read(saved, tasks);
      return adopt(candidate, tasks, file.strategy(), options.resuming(file));
    } catch (InputException | InvalidStrategyException e) {
      throw new InputException(
          "cannot resume: %s is from another plan, or damaged (%s)"
              .formatted(options.storeFile(), e.getMessage()),
          e);
    }
  }

  private CompiledPlan adopt(
      Candidate candidate, TaskTable tasks, Strategy strategy, PlanRequest chosen) {
    if (chosen.checkpoints() > 0 && !tasks.residence().carried().isEmpty()) {
      throw new InputException("a plan that carries state from run to run cannot take checkpoints");
    }
    int shades = strategy.machine().shades();
    int each = Math.ceilDiv(shades, engine.processes());
    if (chosen.shades().orElse(each) != each) {
      throw new InputException(
          "the strategy is for k = %d, not %d".formatted(each, chosen.shades().getAsInt()));
    }
    if (strategy.rules().sources() != rules(tasks).sources() && tasks.userNodes() > 0) {
      throw new InputException(
          tasks.hasInputs()
              ? "the graph has inputs, so its strategy must have 'sources load'"
              : "the graph has no inputs, so its strategy must have 'sources compute'");
    }
    DiskPlan disk = memory.isPresent() ? DiskPlan.of(memory.getAsLong(), candidate) : null;
    CompiledPlan compiled =
        new CompiledPlan(engine, tasks, chosen, strategy, disk, partition(shades));
    return requireWithin(chosen.fastMemory().orElse(Long.MAX_VALUE), compiled);
  }

  private Partition partition(int shades) {
    int each =
        options.strategy() == null && engine.processes() > 1
            ? shadesEach()
            : Math.ceilDiv(shades, engine.processes());
    return new Partition(engine.processes(), each, shades);
  }

  private static CompiledPlan requireWithin(long allowed, CompiledPlan compiled) {
    long needed = compiled.program.fastBytes();
    if (needed > allowed) {
      throw new InputException(
          "the strategy needs %d bytes of fast memory, but %d are allowed"
              .formatted(needed, allowed));
    }
    return compiled;
  }

  private Choice fastest(List<Candidate> all, int shades) {
    Choice best = plan(all.getFirst(), shades);
    for (Candidate other : all.subList(1, all.size())) {
      if (excess(best) > 0
          || (estimator.hasTimeFor(candidateNanos)
              && (other.graph() != best.candidate.graph() || mightGainByMemory(best, other)))) {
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
    Candidate candidate = first.candidate;
    long lines = options.slowMemory() / Lines.BYTES * Math.min(engine.processes(), Lines.BYTES);
    for (int attempt = 0;
        attempt < LEAN_ATTEMPTS && excess(best) > 0 && options.scheduler() == null;
        attempt++) {
      TaskTable tasks = freezer.apply(candidate.graph());
      CompiledPlan found = schedule(candidate, tasks, within(lines), shades);
      best = faster(best, choice(candidate, found));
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
    long own = best.candidate.fastMemory();
    if (options.fastMemory().isPresent() || best.compiled.program.fastBytes() <= own / 2) {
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
    TaskTable tasks = freezer.apply(candidate.graph());

    Scheduler scheduler = Objects.requireNonNullElse(options.scheduler(), candidate.scheduler());
    return choice(candidate, schedule(candidate, tasks, scheduler, shades));
  }

  private CompiledPlan schedule(
      Candidate candidate, TaskTable tasks, Scheduler scheduler, int shades) {
    long lines = fastMemory(candidate) / Lines.BYTES - tasks.scratchLines();
    Estimator.Weights weights = estimator.weights(tasks, partition(shades));
    Machine machine = new Machine(shades, lines, weights.g(), weights.latency());
    Problem problem = new Problem(weights.graph(), machine, rules(tasks));
    long start = System.nanoTime();
    Strategy strategy =
        cancellation.interruptibly(
            () ->
                Objects.requireNonNull(
                    scheduler.schedule(problem), "the scheduler returned no strategy"));
    CompiledPlan compiled = adopt(candidate, tasks, regroup(tasks, strategy.on(machine)), options);
    candidateNanos = System.nanoTime() - start;
    return requireWithin(fastMemory(candidate), compiled);
  }

  private Strategy regroup(TaskTable tasks, Strategy strategy) {
    return engine.processes() == 1
        ? strategy
        : ShadeGrouping.regroup(
            tasks.graph(),
            new CheckedStrategy(tasks.graph(), strategy).strategy(),
            partition(strategy.machine().shades()));
  }

  private Rules rules(TaskTable tasks) {
    Rules.Sources sources = tasks.hasInputs() ? Rules.Sources.LOAD : Rules.Sources.COMPUTE;
    return new Rules(sources, Rules.Sinks.SAVE, Rules.Recompute.ALLOWED, options.sending());
  }
}
