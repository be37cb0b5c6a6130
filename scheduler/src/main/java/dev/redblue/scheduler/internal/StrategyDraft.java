package dev.redblue.scheduler.internal;

import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.Move;
import dev.redblue.scheduler.Problem;
import dev.redblue.scheduler.Rules;
import dev.redblue.scheduler.Strategy;
import dev.redblue.scheduler.support.IntList;
import java.util.Arrays;

/**
 * A strategy without its deletes, whose moves arrive in any order of supersteps. Finishing it drops
 * empty supersteps and deletes each value as early as the other moves allow.
 */
public final class StrategyDraft {
  private static final Move[] MOVES = Move.values();
  private static final int PHASES = 3;

  private final Problem problem;
  private final Graph graph;
  private final IntList phases;
  private final IntList shades;
  private final IntList nodes;
  private final IntList kindsAndPeers;
  private int supersteps;

  /** Starts with no moves. */
  public StrategyDraft(Problem problem) {
    this.problem = problem;
    graph = problem.graph();
    long room = 2L * graph.nodes() + graph.edges();
    phases = new IntList(room);
    shades = new IntList(room);
    nodes = new IntList(room);
    kindsAndPeers = new IntList(room);
  }

  /** Adds a compute, save or load. A shade's computes in one superstep keep their order. */
  public void add(int superstep, int shade, Move move, int node) {
    add(superstep, shade, move, node, 0);
  }

  /** Adds a send and its receive. */
  public void send(int superstep, int from, int to, int node) {
    add(superstep, from, Move.SEND, node, to);
    add(superstep, to, Move.RECEIVE, node, from);
  }

  private void add(int superstep, int shade, Move move, int node, int peer) {
    int phase = move == Move.COMPUTE ? 0 : move == Move.SAVE || move == Move.SEND ? 1 : 2;
    phases.add(superstep * PHASES + phase);
    shades.add(shade);
    nodes.add(node);
    kindsAndPeers.add(peer * MOVES.length + move.ordinal());
    supersteps = Math.max(supersteps, superstep + 1);
  }

  /** The strategy. */
  public Strategy finish() {
    int[] order =
        CountingSort.sort(CountingSort.identity(nodes.size()), supersteps * PHASES, phases::get);
    order = CountingSort.sort(order, problem.machine().shades(), shades::get);
    IntList deletes = new IntList(2L * nodes.size());
    int[] firstDelete = findDeletes(order, deletes);
    order = CountingSort.sort(order, supersteps, move -> phases.get(move) / PHASES);
    Strategy.Builder strategy = Strategy.builder(problem.machine(), problem.rules());
    int superstep = -1;
    for (int move : order) {
      if (phases.get(move) / PHASES != superstep) {
        superstep = phases.get(move) / PHASES;
        strategy.superstep();
      }
      int shade = shades.get(move);
      strategy.add(shade, kind(move), nodes.get(move), kindsAndPeers.get(move) / MOVES.length);
      for (int i = firstDelete[move]; deletes.get(i) >= 0; i++) {
        strategy.delete(shade, deletes.get(i));
      }
    }
    return strategy.build();
  }

  /** Walks each shade backwards. The deletes that follow a move end with -1 in the list. */
  private int[] findDeletes(int[] byShade, IntList deletes) {
    boolean[] saved = new boolean[graph.nodes()];
    for (int move : byShade) {
      saved[nodes.get(move)] |= kind(move) == Move.SAVE;
    }
    boolean sinksMayStay = problem.rules().sinks() == Rules.Sinks.ANY;
    int[] neededOn = new int[graph.nodes()];
    Arrays.fill(neededOn, -1);
    int[] firstDelete = new int[byShade.length];
    for (int i = byShade.length - 1; i >= 0; i--) {
      int move = byShade[i];
      int shade = shades.get(move);
      int node = nodes.get(move);
      Move kind = kind(move);
      firstDelete[move] = deletes.size();
      for (int j = 0; kind == Move.COMPUTE && j < graph.inDegree(node); j++) {
        int input = graph.input(node, j);
        if (neededOn[input] != shade) {
          neededOn[input] = shade;
          deletes.add(input);
        }
      }
      boolean stays =
          sinksMayStay && !saved[node] && graph.outDegree(node) == 0 && kind != Move.SEND;
      if (neededOn[node] != shade && !stays) {
        deletes.add(node);
      }
      neededOn[node] = kind == Move.SAVE || kind == Move.SEND ? shade : -1;
      deletes.add(-1);
    }
    return firstDelete;
  }

  private Move kind(int move) {
    return MOVES[kindsAndPeers.get(move) % MOVES.length];
  }
}
