package dev.redblue.scheduler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class HintsTest {
  /** A random graph with hints that fit it under every k. */
  private static final class Hinted {
    final Graph.Builder builder = Graph.builder();
    final Hints hints = new Hints();
    final Map<Integer, Integer> shadeOf = new HashMap<>();
    final SplittableRandom random;

    Hinted(SplittableRandom random, Rules.Sources sources, int phases) {
      this.random = random;
      List<Integer> earlier = new ArrayList<>(List.of(node(), node(), node()));
      if (sources == Rules.Sources.COMPUTE) {
        earlier.forEach(source -> hint(0, random.nextInt(8), source));
      }
      for (int phase = 1; phase <= phases; phase++) {
        List<Integer> added = new ArrayList<>();
        for (int tasks = random.nextInt(6); tasks > 0; tasks--) {
          List<Integer> readable = new ArrayList<>(earlier);
          int shade = random.nextInt(8);
          for (int nodes = random.nextInt(1, 7); nodes > 0; nodes--) {
            int node = node();
            random.ints(3, 0, readable.size()).forEach(i -> builder.addEdge(readable.get(i), node));
            hint(3 * phase, shade, node);
            readable.add(node);
            added.add(node);
          }
        }
        earlier.addAll(added);
      }
    }

    private int node() {
      return builder.addNode(random.nextInt(4), random.nextInt(6), random.nextInt(6));
    }

    private void hint(int phase, int shade, int node) {
      hints.add(phase, shade, node);
      shadeOf.put(node, shade);
    }
  }

  @Test
  void everyKAndRGetsAValidStrategyThatFollowsTheHints() {
    SplittableRandom random = new SplittableRandom(1);
    for (int trial = 0; trial < 120; trial++) {
      Rules rules =
          new Rules(
              Rules.Sources.values()[trial % 2],
              Rules.Sinks.SAVE,
              Rules.Recompute.NEVER,
              trial % 3 == 0 ? Rules.Sending.DIRECT : Rules.Sending.MEMORY);
      Hinted hinted = new Hinted(random, rules.sources(), 5);
      if (random.nextBoolean()) {
        hinted.hints.window(random.nextInt(20));
      }
      Graph graph = hinted.builder.build();
      for (int shades = 1; shades <= 8; shades++) {
        for (long spare : new long[] {0, 1, 2, 5, 11, 30, 1000}) {
          Machine machine = new Machine(shades, graph.leastMemory() + spare, 1, 1);
          Strategy strategy = hinted.hints.schedule(new Problem(graph, machine, rules));

          Checker.check(graph, strategy);
          assertThat(strategy.machine()).isEqualTo(machine);
          assertThat(strategy.rules()).isEqualTo(rules);
          assertThat(strategy.count(Move.COMPUTE)).isEqualTo(hinted.shadeOf.size());
          assertThat(moves(strategy, Move.COMPUTE))
              .allMatch(
                  i ->
                      strategy.shade(i) == hinted.shadeOf.get(strategy.node(i)) % machine.shades());
        }
      }
    }
  }

  @Test
  void withRoomNoValueIsLoadedTwice() {
    SplittableRandom random = new SplittableRandom(2);
    for (int trial = 0; trial < 300; trial++) {
      Hinted hinted = new Hinted(random, Rules.Sources.LOAD, 1);
      Graph graph = hinted.builder.build();
      Strategy roomy = schedule(hinted.hints, graph, 8, 1000);

      assertThat(moves(roomy, Move.LOAD).map(i -> List.of(roomy.shade(i), roomy.node(i))))
          .doesNotHaveDuplicates();
    }
  }

  @Test
  void independentChainsNeverLeaveTheirShades() {
    Graph.Builder builder = Graph.builder();
    Hints hints = new Hints();
    for (int chain = 0; chain < 4; chain++) {
      int last = builder.addNode();
      for (int link = 0; link < 10; link++) {
        builder.addEdge(last, builder.addNode());
        hints.add(0, chain, ++last);
      }
    }
    Graph graph = builder.build();
    Strategy strategy = schedule(hints, graph, 2, 3);

    assertThat(strategy.supersteps()).isEqualTo(2);
    assertThat(Checker.check(graph, strategy).total()).isEqualTo(20 + 2 + 2);
  }

  @Test
  void aWindowBoundsWhatASuperstepMoves() {
    Graph.Builder builder = Graph.builder();
    Hints hints = new Hints();
    for (int pair = 0; pair < 12; pair++) {
      int source = builder.addNode();
      builder.addEdge(source, builder.addNode());
      hints.add(0, 0, source + 1);
    }
    Graph graph = builder.build();

    // Each node takes a load and a save, and the first superstep only loads.
    assertThat(schedule(hints, graph, 1, 100).supersteps()).isEqualTo(1 + 1);
    assertThat(schedule(hints.window(6), graph, 1, 100).supersteps()).isEqualTo(1 + 12 / 3);
    assertThat(schedule(hints.window(0), graph, 1, 100).supersteps()).isEqualTo(1 + 12);
  }

  @Test
  void hintsThatDoNotFitAreRefusedByNode() {
    Graph.Builder builder = Graph.builder();
    List.of("x", "a", "b").forEach(name -> builder.name(builder.addNode(), name));
    Graph graph = builder.addEdge(0, 1).addEdge(1, 2).build();

    refuses(graph, new Hints().add(0, 0, 1), "node b has no hint");
    refuses(graph, new Hints().add(0, 0, 1, 2).add(1, 0, 2), "node b has two hints");
    refuses(graph, new Hints().add(0, 0, 0, 1, 2), "node x has two hints, or is a source");
    refuses(graph, new Hints().add(0, 0, 2, 1), "node b reads a");
    refuses(graph, new Hints().add(0, 0, 1).add(0, 1, 2), "node b reads a");
    refuses(graph, new Hints().add(1, 0, 1).add(0, 0, 2), "node b reads a");
    refuses(graph, new Hints().add(0, 0, 1, 2, 3), "node 3, which the graph lacks");
    refuses(graph, new Hints().add(0, 0, -1), "node -1, which the graph lacks");
    refuses(() -> new Hints().add(-1, 0, 1), "no phase -1");
    refuses(() -> new Hints().add(0, -2, 1), "no shade -2");
    refuses(() -> new Hints().window(-1), "cannot be negative");
  }

  private static void refuses(Graph graph, Hints hints, String message) {
    refuses(() -> schedule(hints, graph, 2, 10), message);
  }

  private static void refuses(Runnable call, String message) {
    assertThatThrownBy(call::run).isInstanceOf(InputException.class).hasMessageContaining(message);
  }

  private static Stream<Integer> moves(Strategy strategy, Move kind) {
    return IntStream.range(0, strategy.moves()).filter(i -> strategy.move(i) == kind).boxed();
  }

  private static Strategy schedule(Hints hints, Graph graph, int shades, long memory) {
    return hints.schedule(new Problem(graph, new Machine(shades, memory, 1, 0), Rules.WORKLOAD));
  }
}
