package dev.redblue.scheduler;

import dev.redblue.scheduler.support.IntList;
import java.util.Arrays;

/**
 * An immutable sequence of supersteps, with the machine and rules it was made for.
 *
 * <p>Moves are numbered from 0: by superstep, within it by shade, and within a shade in the order
 * they run. A superstep's moves go from {@code start(s)} up to, not including, {@code start(s +
 * 1)}. Nothing here says that the strategy is valid; that is the {@link Checker}'s job.
 */
public final class Strategy {
  private static final Move[] MOVES = Move.values();
  private static final int MOVE_BITS = 3;
  private static final int SHADE_BITS = 12;

  private final Machine machine;
  private final Rules rules;
  private final int[] starts;
  private final int[] nodes;

  /** For each move, from the high bits down: shade, peer, kind. */
  private final int[] codes;

  private Strategy(Machine machine, Rules rules, int[] starts, int[] nodes, int[] codes) {
    this.machine = machine;
    this.rules = rules;
    this.starts = starts;
    this.nodes = nodes;
    this.codes = codes;
  }

  /** Starts a strategy of no supersteps. */
  public static Builder builder(Machine machine, Rules rules) {
    return new Builder(machine, rules);
  }

  /** The machine it was made for. */
  public Machine machine() {
    return machine;
  }

  /** The rules it was made for. */
  public Rules rules() {
    return rules;
  }

  /** The same moves on a machine with other memory or costs, and at least as many shades. */
  public Strategy on(Machine other) {
    if (other.shades() < machine.shades()) {
      throw new InputException(
          "a strategy for %d shade%s cannot run on %d"
              .formatted(machine.shades(), machine.shades() == 1 ? "" : "s", other.shades()));
    }
    return new Strategy(other, rules, starts, nodes, codes);
  }

  /** The number of supersteps. */
  public int supersteps() {
    return starts.length - 1;
  }

  /** The number of moves. */
  public int moves() {
    return nodes.length;
  }

  /** The number of moves of one kind. */
  public int count(Move kind) {
    int count = 0;
    for (int index = 0; index < codes.length; index++) {
      count += move(index) == kind ? 1 : 0;
    }
    return count;
  }

  /** The number of a superstep's first move; for {@link #supersteps()}, the number of moves. */
  public int start(int superstep) {
    return starts[superstep];
  }

  /** What a move does. */
  public Move move(int index) {
    return MOVES[codes[index] & ((1 << MOVE_BITS) - 1)];
  }

  /** The node that a move concerns. */
  public int node(int index) {
    return nodes[index];
  }

  /** The shade that makes a move. */
  public int shade(int index) {
    return codes[index] >>> (MOVE_BITS + SHADE_BITS);
  }

  /** The shade that a send goes to, or that a receive comes from. */
  public int peer(int index) {
    return (codes[index] >>> MOVE_BITS) & ((1 << SHADE_BITS) - 1);
  }

  /** Collects moves one superstep after another. Within one, shades may take turns freely. */
  public static final class Builder {
    private final Machine machine;
    private final Rules rules;
    private final IntList starts = new IntList();
    private final IntList nodes = new IntList();
    private final IntList codes = new IntList();

    private Builder(Machine machine, Rules rules) {
      this.machine = machine;
      this.rules = rules;
    }

    /** Opens the next superstep. */
    public Builder superstep() {
      starts.add(nodes.size());
      return this;
    }

    /** Adds a compute move. */
    public Builder compute(int shade, int node) {
      return add(shade, Move.COMPUTE, node, 0);
    }

    /** Adds a save. */
    public Builder save(int shade, int node) {
      return add(shade, Move.SAVE, node, 0);
    }

    /** Adds a load. */
    public Builder load(int shade, int node) {
      return add(shade, Move.LOAD, node, 0);
    }

    /** Adds a delete. */
    public Builder delete(int shade, int node) {
      return add(shade, Move.DELETE, node, 0);
    }

    /** Adds any move. The peer is the other shade of a send or a receive, and otherwise 0. */
    public Builder add(int shade, Move move, int node, int peer) {
      if (starts.isEmpty()) {
        throw new InputException("a move stands before the first superstep");
      }
      if (nodes.size() == Limits.MOVES) {
        throw new InputException("a strategy may have at most " + Limits.MOVES + " moves");
      }
      requireShade(shade);
      requireShade(peer);
      nodes.add(node);
      codes.add((((shade << SHADE_BITS) | peer) << MOVE_BITS) | move.ordinal());
      return this;
    }

    /** Finishes the strategy. */
    public Strategy build() {
      int[] bounds = Arrays.copyOf(starts.toArray(), starts.size() + 1);
      bounds[starts.size()] = nodes.size();
      Strategy strategy = new Strategy(machine, rules, bounds, nodes.toArray(), codes.toArray());
      for (int superstep = 0; superstep < starts.size(); superstep++) {
        groupByShade(strategy, bounds[superstep], bounds[superstep + 1]);
      }
      return strategy;
    }

    private void groupByShade(Strategy strategy, int from, int to) {
      int inOrder = from + 1;
      while (inOrder < to && strategy.shade(inOrder - 1) <= strategy.shade(inOrder)) {
        inOrder++;
      }
      if (inOrder >= to) {
        return;
      }
      long[] keys = new long[to - from];
      Arrays.setAll(keys, i -> ((long) strategy.shade(from + i) << Integer.SIZE) | (from + i));
      Arrays.sort(keys);
      for (int i = 0; i < keys.length; i++) {
        strategy.nodes[from + i] = nodes.get((int) keys[i]);
        strategy.codes[from + i] = codes.get((int) keys[i]);
      }
    }

    private void requireShade(int shade) {
      if (shade < 0 || shade >= machine.shades()) {
        throw new InputException(
            "there is no shade %d: they go from 0 to %d".formatted(shade, machine.shades() - 1));
      }
    }
  }
}
