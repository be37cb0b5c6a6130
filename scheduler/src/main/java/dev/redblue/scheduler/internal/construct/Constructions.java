package dev.redblue.scheduler.internal.construct;

import dev.redblue.scheduler.Problem;
import dev.redblue.scheduler.Strategy;
import dev.redblue.scheduler.internal.construct.Recipe.Dial;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** The strategies that a search starts from. Threads may share it. */
public final class Constructions {
  static final double VARY = 0.2, WILD = 10;
  private static final long MOST_CELLS = 1 << 24;
  private static final int FIXED = 4;

  private final Problem problem;
  private final Priorities priorities;

  /** The list scheduler keeps a table of nodes by shades. */
  private final boolean listable;

  /** Prepares what all constructions share. */
  public Constructions(Problem problem) {
    this.problem = problem;
    priorities = new Priorities(problem, Orders.depthFirst(problem));
    listable = (long) problem.graph().nodes() * problem.machine().shades() <= MOST_CELLS;
  }

  /** A good strategy for most problems. */
  public Strategy first() {
    return listable ? listed(Recipe.FIRST) : Greedy.schedule(problem, false);
  }

  /** A list schedule from a random recipe. */
  public Strategy any(long seed) {
    return listable ? listed(Recipe.FIRST.vary(1, new SplittableRandom(seed))) : first();
  }

  /** One of several series that run side by side, and share out the fixed constructions. */
  public Series series(long seed, int lane, int lanes) {
    return new Series(seed, lane, lanes);
  }

  /** Fixed constructions in turn with list schedules, whose recipes vary the best one so far. */
  public final class Series {
    private final SplittableRandom random;
    private final int lane;
    private final int lanes;
    private int nextFixed;
    private int recipes;
    private Recipe best = Recipe.FIRST;
    private double lowest = Double.POSITIVE_INFINITY;
    private @Nullable Recipe latest;

    private Series(long seed, int lane, int lanes) {
      random = new SplittableRandom(seed);
      this.lane = lane;
      this.lanes = lanes;
      nextFixed = lane;
    }

    /** Whether there is another strategy. */
    public boolean hasNext() {
      return listable || nextFixed < FIXED;
    }

    /** Makes the next strategy. */
    public Strategy next() {
      if (nextFixed < FIXED && (!listable || (recipes > 0 && (latest != null || lanes == 1)))) {
        latest = null;
        nextFixed += lanes;
        return fixed(nextFixed - lanes, random);
      }
      double chance = VARY + (1 - VARY) * StrictMath.exp(-(recipes + 3) / WILD);
      boolean mirrored = recipes++ == 0 && lane == 0;
      latest =
          mirrored ? best.with(Dial.MIRROR, 1).with(Dial.PRIORITY, 1) : best.vary(chance, random);
      return listed(latest);
    }

    /** Hears what the latest strategy costs. */
    public void learn(double cost) {
      if (latest != null && cost <= lowest) {
        lowest = cost;
        best = latest;
      }
    }
  }

  private Strategy listed(Recipe recipe) {
    double latency = problem.machine().latency();
    boolean eager = recipe.get(Dial.EAGER) > (latency > 0 ? 0.1 : 0.7);
    Packer.Style style = new Packer.Style(eager, 2 * latency * recipe.get(Dial.STRETCH));
    return Packer.pack(problem, ListScheduler.sequence(problem, priorities, recipe), style);
  }

  private Strategy fixed(int number, SplittableRandom random) {
    int[] order = priorities.depthFirst;
    int shades = problem.machine().shades();
    Sequence sequence =
        switch (number) {
          case 0 -> new Sequence(order, new int[order.length]);
          case 1, 2 ->
              Wavefronts.sequence(
                  problem, order, Partitioner.partition(problem, shades, number - 1, random));
          default -> Greedy.sequence(problem, shades, order, false);
        };
    return Packer.pack(problem, sequence, Packer.Style.of(problem));
  }
}
