package dev.redblue.scheduler.support;

import dev.redblue.scheduler.Checker;
import dev.redblue.scheduler.Cost;
import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.Move;
import dev.redblue.scheduler.Problem;
import dev.redblue.scheduler.Rules;
import dev.redblue.scheduler.Strategy;
import dev.redblue.scheduler.internal.StrategyDraft;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.IntStream;

/** The strategies that the paper describes for its constructions. */
final class Orders {
  private Orders() {}

  /** What an order costs on one shade that evicts the value which it needs farthest ahead. */
  static Cost cost(Construction made, int[] order) {
    Graph graph = made.graph();
    Problem problem = new Problem(graph, made.claims().getFirst().machine(), Rules.PAPER);
    int[] time = new int[order.length];
    IntStream.range(0, order.length).forEach(i -> time[order[i]] = i);
    StrategyDraft draft = new StrategyDraft(problem);
    Set<Integer> held = new HashSet<>();
    Set<Integer> saved = new HashSet<>();
    for (int node : order) {
      Set<Integer> inputs = new HashSet<>();
      IntStream.range(0, graph.inDegree(node)).forEach(i -> inputs.add(graph.input(node, i)));
      for (int input : inputs) {
        if (held.add(input)) {
          draft.add(time[node] - 1, 0, Move.LOAD, input);
        }
      }
      while (held.size() >= problem.machine().memory()) {
        int victim =
            held.stream()
                .filter(value -> !inputs.contains(value))
                .max(Comparator.comparingInt(value -> nextUse(graph, time, value, time[node])))
                .orElseThrow();
        held.remove(victim);
        if (saved.add(victim)) {
          draft.add(time[victim], 0, Move.SAVE, victim);
        }
      }
      draft.add(time[node], 0, Move.COMPUTE, node);
      held.add(node);
      inputs.stream()
          .filter(input -> nextUse(graph, time, input, time[node] + 1) == Integer.MAX_VALUE)
          .forEach(held::remove);
    }
    return Checker.check(graph, draft.finish());
  }

  private static int nextUse(Graph graph, int[] time, int value, int now) {
    int next = Integer.MAX_VALUE;
    for (int i = 0; i < graph.outDegree(value); i++) {
      int use = time[graph.consumer(value, i)];
      next = use >= now ? Math.min(next, use) : next;
    }
    return next;
  }

  /** Climbs the towers of some vertices early, and those of the edges between them. */
  static int[] ofTowers(Construction made, UndirectedGraph source, int chosen) {
    int vertices = source.vertices();
    int edges = source.edges().size();
    int q = Integer.bitCount(chosen);
    int pairs = q * (q - 1) / 2;
    int all = vertices + edges;
    int c1 = 9 * all;
    int top = 27 * all - 1;
    int[] main = {
      top - 7 * all,
      top - 7 * all,
      top - 7 * (all - q) - 2 * c1 - 9 * (q - 1),
      top - 7 * (all - q) - 9 * q,
      top - 7 * (all - q) - 9 * q,
      top - 7 * (all - q - 1) - 9 * q - c1,
      top - 7 * (all - q - pairs) - 9 * q - 3 * pairs,
      top - 2 * c1 - 9 * vertices - 7 * edges,
      top - 2 * c1 - 9 * vertices - 7 * edges
    };
    // Each node gets a turn, and the main tower's level i has turn 4 i.
    IntStream.Builder turns = IntStream.builder();
    for (int level = 0; level < main.length; level++) {
      repeat(turns, main[level], 4 * level);
    }
    for (int vertex = 0; vertex < vertices; vertex++) {
      repeat(turns, 7, 1);
      repeat(turns, 2 * c1 + 9, (chosen >> vertex & 1) != 0 ? 9 : 29);
    }
    for (UndirectedGraph.Edge edge : source.edges()) {
      repeat(turns, 7, 1);
      repeat(turns, 7, 13);
      repeat(turns, c1 + 3, (chosen >> edge.low() & chosen >> edge.high() & 1) != 0 ? 21 : 30);
    }
    int[] turn = turns.build().toArray();
    return IntStream.range(0, made.graph().nodes())
        .boxed()
        .sorted(Comparator.comparingInt(node -> turn[node]))
        .mapToInt(node -> node)
        .toArray();
  }

  private static void repeat(IntStream.Builder turns, int count, int turn) {
    IntStream.range(0, count).forEach(_ -> turns.add(turn));
  }

  /** One shade takes the long chain, and the other makes each group anew for each step. */
  static Strategy recomputing(Construction made, int degree, int length, int g) {
    StrategyDraft draft =
        new StrategyDraft(new Problem(made.graph(), made.claims().get(1).machine(), Rules.PAPER));
    int group = degree * (2 * g + 1);
    int chain = length * (group + 1);
    for (int node = 0; node < chain; node++) {
      draft.add(0, 0, Move.COMPUTE, node);
    }
    for (int step = 0; step < length; step++) {
      for (int i = 0; i < group; i++) {
        draft.add(0, 1, Move.COMPUTE, chain + step % 4 * group + i);
      }
      draft.add(0, 1, Move.COMPUTE, chain + 4 * group + step);
    }
    return draft.finish();
  }
}
