package dev.redblue.runtime.internal.report;

import dev.redblue.runtime.Phase;
import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.Move;
import dev.redblue.scheduler.Rules;
import dev.redblue.scheduler.Strategy;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** A small graph and its strategy, as the steps of a slider. */
record Pebbling(Graph graph, Strategy strategy) {
  private static final int MOST_NODES = 200;
  private static final int MOST_EDGES = 1000;
  private static final int MOST_MOVES = 10_000;
  private static final int MOST_SHADES = 8;

  /** Each shade's move of this number within a phase. */
  private record Round(Phase phase, int number) {}

  boolean isSmall() {
    return graph.nodes() <= MOST_NODES
        && graph.edges() <= MOST_EDGES
        && strategy.moves() <= MOST_MOVES
        && strategy.machine().shades() <= MOST_SHADES;
  }

  /** A task graph's nodes come after their inputs, which the page's layout relies on. */
  Map<String, Object> data() {
    return Map.of(
        "nodes", IntStream.range(0, graph.nodes()).mapToObj(this::node).toList(),
        "sourcesLoaded", strategy.rules().sources() == Rules.Sources.LOAD,
        "steps", steps());
  }

  private Map<String, Object> node(int node) {
    List<Integer> inputs =
        IntStream.range(0, graph.inDegree(node)).mapToObj(i -> graph.input(node, i)).toList();
    return Map.of("name", graph.name(node), "size", graph.size(node), "inputs", inputs);
  }

  /**
   * As in the paper's game, a step is one move of one kind on each shade. A delete goes with the
   * step that follows it, so that a node is shown together with the inputs it was computed from.
   */
  private List<Map<String, Object>> steps() {
    List<Map<String, Object>> steps = new ArrayList<>();
    List<Integer> deletes = new ArrayList<>();
    for (int superstep = 0; superstep < strategy.supersteps(); superstep++) {
      List<Integer> trailing = new ArrayList<>();
      for (List<Integer> moves : rounds(superstep, trailing)) {
        deletes.addAll(moves);
        steps.add(
            Map.of("superstep", superstep, "moves", deletes.stream().map(this::move).toList()));
        deletes.clear();
      }
      deletes.addAll(trailing);
    }
    return steps;
  }

  /** A superstep's rounds. The deletes that follow a shade's last move go to {@code trailing}. */
  private Iterable<List<Integer>> rounds(int superstep, List<Integer> trailing) {
    Map<Round, List<Integer>> rounds =
        new TreeMap<>(Comparator.comparing(Round::phase).thenComparingInt(Round::number));
    int i = strategy.start(superstep);
    for (int shade = 0; shade < strategy.machine().shades(); shade++) {
      List<Integer> waiting = new ArrayList<>();
      Round round = new Round(Phase.COMPUTE, 0);
      for (; i < strategy.start(superstep + 1) && strategy.shade(i) == shade; i++) {
        waiting.add(i);
        if (strategy.move(i) != Move.DELETE) {
          Phase phase = phase(strategy.move(i));
          round = new Round(phase, phase == round.phase() ? round.number() + 1 : 1);
          rounds.computeIfAbsent(round, _ -> new ArrayList<>()).addAll(waiting);
          waiting.clear();
        }
      }
      trailing.addAll(waiting);
    }
    return rounds.values();
  }

  /** The phase of any move but a delete. */
  static Phase phase(Move move) {
    return switch (move) {
      case SAVE, SEND -> Phase.SAVE;
      case LOAD, RECEIVE -> Phase.LOAD;
      default -> Phase.COMPUTE;
    };
  }

  private List<Object> move(int index) {
    return List.of(strategy.shade(index), strategy.move(index).word(), strategy.node(index));
  }
}
