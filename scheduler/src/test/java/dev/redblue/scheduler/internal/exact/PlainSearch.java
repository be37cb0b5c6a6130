package dev.redblue.scheduler.internal.exact;

import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.Problem;
import dev.redblue.scheduler.Rules;
import java.util.HashSet;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Set;

/**
 * The optimum on two shades through slow memory, by Dijkstra's algorithm over the rules as they are
 * written, with none of the exact scheduler's short cuts.
 */
final class PlainSearch {
  private record Shade(int red, double spent) {}

  private record State(Shade one, Shade other, int blue, int computed, int phase) {}

  private final Problem problem;
  private final Graph graph;
  private final PriorityQueue<Map.Entry<State, Double>> open =
      new PriorityQueue<>(Map.Entry.comparingByValue());

  PlainSearch(Problem problem) {
    this.problem = problem;
    graph = problem.graph();
  }

  double optimum() {
    int blue = 0;
    int sinks = 0;
    for (int node = 0; node < graph.nodes(); node++) {
      blue |= problem.isLoaded(node) ? 1 << node : 0;
      sinks |= graph.outDegree(node) == 0 ? 1 << node : 0;
    }
    open.add(Map.entry(new State(new Shade(0, 0), new Shade(0, 0), blue, 0, 3), 0.0));
    Set<State> closed = new HashSet<>();
    while (true) {
      Map.Entry<State, Double> next = open.remove();
      State state = next.getKey();
      int red = problem.rules().sinks() == Rules.Sinks.ANY ? state.one.red | state.other.red : 0;
      if ((sinks & ~(state.blue | red)) == 0) {
        return next.getValue();
      }
      if (closed.add(state)) {
        expand(state, next.getValue());
      }
    }
  }

  /** Phase 3 lies between supersteps. Only the first shade moves, but the two may swap names. */
  private void expand(State state, double cost) {
    Shade one = state.one;
    Shade other = state.other;
    open.add(Map.entry(new State(other, one, state.blue, state.computed, state.phase), cost));
    State after =
        new State(
            new Shade(one.red, 0),
            new Shade(other.red, 0),
            state.blue,
            state.computed,
            (state.phase + 1) % 4);
    open.add(Map.entry(after, cost + (state.phase == 3 ? problem.machine().latency() : 0)));
    for (int node = 0; node < graph.nodes(); node++) {
      int bit = 1 << node;
      Shade less = new Shade(one.red & ~bit, one.spent);
      open.add(Map.entry(new State(less, other, state.blue, state.computed, state.phase), cost));
      if (mayMove(state, node) && fits(one.red | bit)) {
        boolean computes = state.phase == 0;
        double price =
            computes
                ? (double) graph.work(node)
                : problem.machine().g() * (double) graph.traffic(node);
        double spent = one.spent + price;
        double rise = Math.max(spent, other.spent) - Math.max(one.spent, other.spent);
        int blue = state.blue | (state.phase == 1 ? bit : 0);
        int computed = state.computed | (computes && !problem.mayRecompute(node) ? bit : 0);
        State moved =
            new State(new Shade(one.red | bit, spent), other, blue, computed, state.phase);
        open.add(Map.entry(moved, cost + rise));
      }
    }
  }

  private boolean mayMove(State state, int node) {
    int inputs = 0;
    for (int i = 0; i < graph.inDegree(node); i++) {
      inputs |= 1 << graph.input(node, i);
    }
    return switch (state.phase) {
      case 0 ->
          !problem.isLoaded(node)
              && (((state.computed | state.one.red) >> node) & 1) == 0
              && (inputs & ~state.one.red) == 0;
      case 1 -> (((state.one.red & ~state.blue) >> node) & 1) == 1;
      case 2 -> (((state.blue & ~state.one.red) >> node) & 1) == 1;
      default -> false;
    };
  }

  private boolean fits(int red) {
    long size = 0;
    for (int node = 0; node < graph.nodes(); node++) {
      size += ((red >> node) & 1) * graph.size(node);
    }
    return size <= problem.machine().memory();
  }
}
