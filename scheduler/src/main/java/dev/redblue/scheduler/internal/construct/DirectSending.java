package dev.redblue.scheduler.internal.construct;

import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.Move;
import dev.redblue.scheduler.Problem;
import dev.redblue.scheduler.Rules;
import dev.redblue.scheduler.Strategy;
import dev.redblue.scheduler.internal.StrategyDraft;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.SequencedSet;
import java.util.Set;

/**
 * Reroutes a strategy that goes through slow memory for the game with direct sending. Each load is
 * served by the least busy endpoint that has the value, and only the saves still needed are kept.
 * Deletes are put off until the room is wanted, so that more shades can serve.
 */
public final class DirectSending {
  private final Graph graph;
  private final Problem problem;
  private final Strategy source;
  private final StrategyDraft draft;
  private final List<Set<Integer>> held = new ArrayList<>();
  private final List<SequencedSet<Integer>> deleted = new ArrayList<>();
  private final long[] used;

  /** The traffic that each shade, and last of all slow memory, sends in this superstep. */
  private final double[] sent;

  private final int[] savedAt;
  private final int[] savedBy;
  private final BitSet stored = new BitSet();

  private DirectSending(Problem problem, Strategy source) {
    this.problem = problem;
    this.source = source;
    graph = problem.graph();
    draft = new StrategyDraft(problem);
    used = new long[problem.machine().shades()];
    sent = new double[used.length + 1];
    for (int shade = 0; shade < used.length; shade++) {
      held.add(new HashSet<>());
      deleted.add(new LinkedHashSet<>());
    }
    savedAt = new int[graph.nodes()];
    Arrays.setAll(savedAt, node -> problem.isLoaded(node) ? -1 : Integer.MAX_VALUE);
    savedBy = new int[graph.nodes()];
  }

  /** The same problem with all values passing through slow memory. */
  public static Problem throughMemory(Problem problem) {
    Rules rules = problem.rules().with(Rules.Sending.MEMORY);
    return new Problem(problem.graph(), problem.machine(), rules);
  }

  /** A strategy for the problem, from a valid one for {@link #throughMemory}. */
  public static Strategy adapt(Problem problem, Strategy strategy) {
    if (problem.rules().sending() == Rules.Sending.MEMORY) {
      return strategy;
    }
    return new DirectSending(problem, strategy).reroute();
  }

  private Strategy reroute() {
    for (int superstep = 0; superstep < source.supersteps(); superstep++) {
      Arrays.fill(sent, 0);
      List<Integer> afterBarrier = replayUpToBarrier(superstep);
      for (int index : afterBarrier) {
        if (source.move(index) == Move.LOAD) {
          deleted.get(source.shade(index)).remove(source.node(index));
          serve(superstep, source.shade(index), source.node(index));
        }
      }
      afterBarrier.forEach(this::apply);
    }
    for (int node = 0; node < graph.nodes(); node++) {
      boolean needed = stored.get(node) || graph.outDegree(node) == 0;
      if (needed && savedAt[node] >= 0 && savedAt[node] < Integer.MAX_VALUE) {
        draft.add(savedAt[node], savedBy[node], Move.SAVE, node);
      }
    }
    return draft.finish();
  }

  private List<Integer> replayUpToBarrier(int superstep) {
    List<Integer> afterBarrier = new ArrayList<>();
    int loading = -1;
    for (int index = source.start(superstep); index < source.start(superstep + 1); index++) {
      int shade = source.shade(index);
      int node = source.node(index);
      Move move = source.move(index);
      if (move == Move.LOAD || shade == loading) {
        loading = shade;
        afterBarrier.add(index);
        continue;
      }
      apply(index);
      if (move == Move.COMPUTE) {
        draft.add(superstep, shade, move, node);
      } else if (move == Move.SAVE && savedAt[node] > superstep) {
        savedAt[node] = superstep;
        savedBy[node] = shade;
      }
    }
    return afterBarrier;
  }

  private void serve(int superstep, int shade, int node) {
    if (held.get(shade).contains(node)) {
      return;
    }
    int memory = used.length;
    int best = -1;
    for (int other = 0; other < memory; other++) {
      if (held.get(other).contains(node) && (best < 0 || sent[other] < sent[best])) {
        best = other;
      }
    }
    boolean freeToLoad = savedAt[node] < 0 || (savedAt[node] < superstep && stored.get(node));
    if (best < 0 || (freeToLoad && sent[memory] < sent[best])) {
      best = memory;
      stored.set(node);
      draft.add(superstep, shade, Move.LOAD, node);
    } else {
      draft.send(superstep, best, shade, node);
    }
    sent[best] += (double) graph.traffic(node);
  }

  private void apply(int index) {
    int shade = source.shade(index);
    int node = source.node(index);
    if (source.move(index) == Move.DELETE) {
      deleted.get(shade).add(node);
    } else if (held.get(shade).contains(node)) {
      deleted.get(shade).remove(node);
    } else {
      held.get(shade).add(node);
      used[shade] += graph.size(node);
      while (used[shade] > problem.machine().memory()) {
        int victim = deleted.get(shade).removeFirst();
        held.get(shade).remove(victim);
        used[shade] -= graph.size(victim);
      }
    }
  }
}
