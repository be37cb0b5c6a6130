package dev.redblue.scheduler.internal.exact;

import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.Problem;
import dev.redblue.scheduler.Rules;
import java.util.Arrays;

/**
 * The game as a shortest-path problem on graphs of up to 64 nodes.
 *
 * <p>In each phase the shades move in turn, and a move costs what it adds to the phase's maximum. A
 * value is deleted only when its room is wanted or when no sink can need it. Shades are sorted
 * between supersteps, since they are all alike. None of this excludes an optimal strategy.
 *
 * <p>A configuration is the words named below, then each shade's red pebbles. Under direct sending,
 * what each endpoint had when the exchange began follows, and then what each has sent in it.
 */
final class StateSpace {
  static final int COMPUTING = 0;
  static final int SAVING = 1;
  static final int LOADING = 2;

  /** The node of a transition that only ends a turn. */
  static final int PASS = -1;

  static final int BLUE = 0;

  /** The nodes that have been computed and may not be computed again. */
  static final int USED_UP = 1;

  static final int PHASE = 2;
  static final int TURN = 3;

  /** The most that a shade has spent in this phase, and what the one in turn has spent. */
  static final int MOST = 4;

  static final int SPENT = 5;
  static final int RED = 6;

  /** Hears of a transition. The origin of a load is a shade, or k for slow memory. */
  interface Successors {
    void accept(long[] state, double cost, int node, int origin);
  }

  final Problem problem;
  final NodeSets sets;
  final int shades;
  final int width;
  final double latency;
  final boolean direct;
  private final Graph graph;
  private final int had;
  private final int sent;

  /** With equal weights and free barriers, every superstep splits into ones of single moves. */
  private final boolean singleMoves;

  StateSpace(Problem problem) {
    this.problem = problem;
    graph = problem.graph();
    sets = new NodeSets(problem);
    shades = problem.machine().shades();
    latency = problem.machine().latency();
    direct = problem.rules().sending() == Rules.Sending.DIRECT;
    had = RED + shades;
    sent = had + shades + 1;
    width = direct ? sent + shades + 1 : had;
    singleMoves = !direct && latency == 0 && sets.uniform;
  }

  long[] start() {
    long[] state = new long[width];
    state[BLUE] = sets.loaded;
    return state;
  }

  /** The values in fast memory, or that can still reach it in this exchange from another shade. */
  long red(long[] state) {
    long red = 0;
    for (int shade = 0; shade < shades; shade++) {
      red |= state[RED + shade] | (direct ? state[had + shade] : 0);
    }
    return red;
  }

  boolean isOver(long[] state) {
    long kept = state[BLUE] | (problem.rules().sinks() == Rules.Sinks.ANY ? red(state) : 0);
    return (sets.sinks & ~kept) == 0 && !(direct && state[PHASE] == LOADING);
  }

  void expand(long[] state, Successors out) {
    pass(state.clone(), 0, PASS, 0, out);
    int turn = (int) state[TURN];
    long held = state[RED + turn];
    long pebbled = state[BLUE] | red(state);
    long wanted = sets.ancestors(sets.sinks & ~pebbled) & ~held;
    if (state[PHASE] == COMPUTING) {
      for (long rest = wanted & ~sets.loaded & ~state[USED_UP]; rest != 0; rest &= rest - 1) {
        int node = Long.numberOfTrailingZeros(rest);
        if ((sets.inputs[node] & ~held) == 0) {
          place(state, node, 0, held, held & ~sets.inputs[node] & ~sets.sinks, out);
        }
      }
    } else if (state[PHASE] == SAVING) {
      for (long rest = held & ~state[BLUE] & ~sets.neverWorthSaving; rest != 0; rest &= rest - 1) {
        move(state, Long.numberOfTrailingZeros(rest), turn, held, out);
      }
    } else {
      for (int origin = direct ? 0 : shades; origin <= shades; origin++) {
        long offered = direct ? state[had + origin] : state[BLUE];
        offered &= wanted | (sets.sinks & ~state[BLUE] & ~held);
        for (long rest = origin == turn ? 0 : offered; rest != 0; rest &= rest - 1) {
          long evictable = direct ? held : held & ~sets.sinks;
          place(state, Long.numberOfTrailingZeros(rest), origin, held, evictable, out);
        }
      }
    }
  }

  /** Tries each way of making room for a node. */
  private void place(
      long[] state, int node, int origin, long kept, long evictable, Successors out) {
    if (sets.size(kept) + graph.size(node) <= problem.machine().memory()) {
      move(state, node, origin, kept | (1L << node), out);
      return;
    }
    for (long rest = evictable; rest != 0; rest &= rest - 1) {
      place(state, node, origin, kept & ~Long.lowestOneBit(rest), rest & (rest - 1), out);
    }
  }

  private void move(long[] before, int node, int origin, long held, Successors out) {
    long[] state = before.clone();
    boolean computing = state[PHASE] == COMPUTING;
    state[RED + (int) state[TURN]] = held;
    state[USED_UP] |= computing ? sets.once & (1L << node) : 0;
    state[BLUE] |= state[PHASE] == SAVING ? 1L << node : 0;
    state[SPENT] += computing ? graph.work(node) : graph.traffic(node);
    state[MOST] = Math.max(state[MOST], state[SPENT]);
    if (direct && !computing) {
      state[sent + origin] += graph.traffic(node);
      state[MOST] = Math.max(state[MOST], state[sent + origin]);
    }
    double cost = (double) (state[MOST] - before[MOST]) * (computing ? 1 : problem.machine().g());
    if (state[TURN] == shades - 1 && (computing || !direct)) {
      state[MOST] -= state[SPENT];
      state[SPENT] = 0;
    }
    forgetDeadValues(state);
    if (singleMoves) {
      pass(state, cost, node, origin, out);
    } else {
      out.accept(state, cost, node, origin);
    }
  }

  private void forgetDeadValues(long[] state) {
    long unfinished = sets.sinks & ~(state[BLUE] | red(state));
    long live = sets.ancestors(unfinished) | (sets.sinks & ~state[BLUE]);
    state[BLUE] &= live | sets.sinks;
    state[USED_UP] &= live;
    for (int word = RED; word < (direct ? sent : had); word++) {
      state[word] &= live;
    }
  }

  private void pass(long[] state, double cost, int node, int origin, Successors out) {
    boolean phaseEnds = ++state[TURN] == shades;
    // Under direct sending, slow memory receives the saves of all shades.
    if (phaseEnds || !direct || state[PHASE] != SAVING) {
      state[SPENT] = 0;
    }
    if (phaseEnds) {
      state[TURN] = 0;
      state[PHASE] = (state[PHASE] + 1) % 3;
      state[MOST] = direct && state[PHASE] == LOADING ? state[MOST] : 0;
    }
    if (phaseEnds && direct && state[PHASE] == SAVING) {
      System.arraycopy(state, RED, state, had, shades);
      state[had + shades] = state[BLUE];
    }
    if (!phaseEnds || state[PHASE] != COMPUTING) {
      out.accept(state, cost, node, origin);
      return;
    }
    long sinks = sets.sinks & red(state);
    Arrays.fill(state, had, width, 0);
    if ((sinks & ~red(state)) == 0) {
      out.accept(state, cost + (isOver(state) ? 0 : latency), node, origin);
    }
  }

  /** Sorts the shades of a configuration that stands between supersteps, in place. */
  long[] sorted(long[] state) {
    if (state[PHASE] == COMPUTING && state[TURN] == 0 && state[SPENT] == 0) {
      Arrays.sort(state, RED, had);
    }
    return state;
  }
}
