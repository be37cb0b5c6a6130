package dev.redblue.scheduler.internal.construct;

import dev.redblue.scheduler.Problem;
import dev.redblue.scheduler.Strategy;
import dev.redblue.scheduler.internal.construct.ListSchedulerSettings.Dial;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** The strategies that a search starts from. Threads may share it. */
public final class InitialStrategies {
  /** The share of the settings that changes falls from all to this, over a few variations. */
  private static final double LEAST_VARIATION = 0.2;

  private static final double EARLY_VARIATIONS = 8;
  private static final long MOST_CELLS = 1 << 24;
  private static final long MOST_TURNS = 1 << 30;
  private static final double NOT_FAR_BEHIND = 1.05;

  /** Blocks have only their size to vary. */
  private static final int ENOUGH_BLOCKINGS = 12;

  /** In the order in which they are first tried. */
  private enum Kind {
    BLOCKED,
    MIRRORED,
    BY_REUSE,
    STRETCHES,
    SERIAL,
    GREEDY,
    CUT_BY_VALUES,
    CUT_BY_READS,
    CUT_IN_ORDER,
    LISTED
  }

  private static final List<Kind> PARTITIONS =
      List.of(Kind.CUT_BY_VALUES, Kind.CUT_BY_READS, Kind.CUT_IN_ORDER);

  private final Problem problem;
  private final Priorities priorities;
  private @Nullable Chains chains;

  /** The list scheduler keeps a table of nodes by shades, and compares all shades at each turn. */
  private final boolean listable;

  /** Prepares what all constructions share. */
  public InitialStrategies(Problem problem) {
    this.problem = problem;
    priorities = new Priorities(problem, TopologicalOrders.depthFirst(problem));
    int shades = problem.machine().shades();
    long cells = (long) problem.graph().nodes() * shades;
    listable = cells <= MOST_CELLS && cells * shades <= MOST_TURNS;
  }

  /** A good strategy for most problems. */
  public Strategy first() {
    return listable
        ? listed(ListSchedulerSettings.FIRST)
        : GreedyScheduler.schedule(problem, false);
  }

  /** A strategy of a random kind, most often a list schedule from random settings. */
  public Strategy any(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Kind kind =
        Kind.values()[Math.min(Kind.LISTED.ordinal(), random.nextInt(2 * Kind.LISTED.ordinal()))];
    return make(listable ? kind : Kind.GREEDY, ListSchedulerSettings.FIRST.vary(1, random), random);
  }

  /** One of several series that run side by side, and share out the kinds. */
  public Series series(long seed, int lane, int lanes) {
    return new Series(seed, lane, lanes);
  }

  /**
   * Each kind once, then list schedules whose settings vary the best so far. Partitions, which are
   * random, keep getting turns while they are not far behind.
   */
  public final class Series {
    private final SplittableRandom random;
    private final ArrayDeque<Kind> planned = new ArrayDeque<>();
    private final double[] lowest = new double[Kind.values().length];
    private Kind latestKind = Kind.LISTED;
    private ListSchedulerSettings latest = ListSchedulerSettings.FIRST;
    private ListSchedulerSettings best = ListSchedulerSettings.FIRST;
    private int variations;
    private final BlockSizeSearch blockSizes = new BlockSizeSearch();
    private int[] goals = {};
    private int[] bestGoals = {};

    private Series(long seed, int lane, int lanes) {
      random = new SplittableRandom(seed);
      Arrays.fill(lowest, Double.POSITIVE_INFINITY);
      for (Kind kind : Kind.values()) {
        if (kind.ordinal() % lanes == lane
            && (listable || (kind != Kind.MIRRORED && kind != Kind.LISTED))) {
          planned.add(kind);
        }
      }
    }

    /** Whether there is another strategy. */
    public boolean hasNext() {
      return listable || !planned.isEmpty();
    }

    /** Makes the next strategy. */
    public Strategy next() {
      latestKind = planned.isEmpty() ? anyKind() : planned.remove();

      boolean fresh = Double.isInfinite(lowest[latestKind.ordinal()]);
      if (latestKind == Kind.BLOCKED) {
        BlockSizeSearch.Trial trial = blockSizes.next();
        return blocked(trial.fill(), trial.eager());
      } else if (latestKind == Kind.BY_REUSE) {
        goals =
            fresh
                ? ReuseOrder.firstGoals(problem, priorities.depthFirst, random)
                : ReuseOrder.varied(bestGoals, priorities.depthFirst, random);
        return byReuse(goals);
      } else if (latestKind == Kind.MIRRORED) {
        latest =
            ListSchedulerSettings.FIRST
                .with(Dial.MIRROR, 1)
                .with(Dial.PRIORITY, 1)
                .with(Dial.REMAKE, 1);
        latestKind = Kind.LISTED;
      } else if (latestKind == Kind.LISTED) {
        latest =
            best.vary(
                LEAST_VARIATION
                    + (1 - LEAST_VARIATION) * StrictMath.exp(- ++variations / EARLY_VARIATIONS),
                random);
      }
      return make(latestKind, latest, random);
    }

    /** Hears what the latest strategy costs. */
    public void learn(double cost) {
      if (cost <= lowest[latestKind.ordinal()]) {
        lowest[latestKind.ordinal()] = cost;
        best = latestKind == Kind.LISTED ? latest : best;
        bestGoals = latestKind == Kind.BY_REUSE ? goals : bestGoals;
        if (latestKind == Kind.BLOCKED) {
          blockSizes.keepLatest();
        }
      }
    }

    /** Whether its best is of a kind that more trials improve better than annealing does. */
    public boolean deservesMore() {
      return (leads(Kind.BLOCKED) && blockSizes.trials() < ENOUGH_BLOCKINGS)
          || (leads(Kind.BY_REUSE) && problem.machine().shades() == 1);
    }

    private boolean leads(Kind kind) {
      double own = lowest[kind.ordinal()];
      return own < Double.POSITIVE_INFINITY && Arrays.stream(lowest).allMatch(cost -> own <= cost);
    }

    private Kind anyKind() {
      for (Kind kind : List.of(Kind.BLOCKED, Kind.BY_REUSE)) {
        boolean near = lowest[kind.ordinal()] < NOT_FAR_BEHIND * lowest[Kind.LISTED.ordinal()];
        if (random.nextDouble() < (leads(kind) && deservesMore() ? 0.85 : near ? 0.1 : 0.01)) {
          return kind;
        }
      }
      Kind partition = PARTITIONS.get(random.nextInt(PARTITIONS.size()));
      double own = lowest[partition.ordinal()];
      boolean promising =
          Double.isInfinite(own) || own < NOT_FAR_BEHIND * lowest[Kind.LISTED.ordinal()];
      return random.nextDouble() < (promising ? 0.4 : 0.04) ? partition : Kind.LISTED;
    }
  }

  private Strategy make(Kind kind, ListSchedulerSettings settings, SplittableRandom random) {
    int[] order = priorities.depthFirst;
    int shades = problem.machine().shades();
    return switch (kind) {
      case MIRRORED, LISTED -> listed(settings);
      case BLOCKED -> blocked(random.nextDouble(0.55, 1.45), random.nextBoolean());
      case BY_REUSE -> byReuse(ReuseOrder.firstGoals(problem, order, random));
      case STRETCHES -> packed(Stretches.sequence(problem, order));
      case SERIAL -> packed(new TaskSequence(order, new int[order.length]));
      case GREEDY -> packed(GreedyScheduler.sequence(problem, shades, order, false));
      case CUT_BY_READS, CUT_BY_VALUES -> {
        int[] shade =
            MultilevelPartitioner.partition(
                problem,
                TopologicalOrders.depths(problem.graph()),
                kind == Kind.CUT_BY_READS ? 0 : 1,
                random);
        yield packed(WavefrontOrder.sequence(problem, order, shade));
      }
      case CUT_IN_ORDER -> {
        // All shades work on one part of the graph at a time, which pools their memory.
        int[] place = new int[problem.graph().nodes()];
        for (int i = 0; i < order.length; i++) {
          place[order[i]] = i;
        }
        int[] shade = MultilevelPartitioner.partition(problem, place, 0, random);
        yield packed(
            new TaskSequence(order, Arrays.stream(order).map(node -> shade[node]).toArray()));
      }
    };
  }

  private synchronized Chains chains() {
    if (chains == null) {
      chains = new Chains(problem, priorities.depthFirst);
    }
    return chains;
  }

  private Strategy blocked(double fill, boolean eager) {
    return SuperstepPacker.pack(
        problem,
        BlockedOrder.sequence(problem, chains(), fill),
        new SuperstepPacker.Style(eager, problem.machine().latency()));
  }

  private Strategy byReuse(int[] goals) {
    return packed(ReuseOrder.sequence(problem, priorities.depthFirst, goals));
  }

  private Strategy packed(TaskSequence sequence) {
    return SuperstepPacker.pack(problem, sequence, SuperstepPacker.Style.of(problem));
  }

  private Strategy listed(ListSchedulerSettings settings) {
    double latency = problem.machine().latency();
    boolean eager = settings.get(Dial.EAGER) > (latency > 0 ? 0.1 : 0.7);
    SuperstepPacker.Style style =
        new SuperstepPacker.Style(eager, 2 * latency * settings.get(Dial.STRETCH));
    TaskSequence sequence = ListScheduler.sequence(problem, priorities, settings);
    boolean remake = settings.get(Dial.REMAKE) > 0.5;
    return SuperstepPacker.pack(
        problem, remake ? sequence.withCheapSourcesRemade(problem) : sequence, style);
  }
}
