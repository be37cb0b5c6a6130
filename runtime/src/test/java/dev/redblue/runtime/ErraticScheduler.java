package dev.redblue.runtime;

import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.Move;
import dev.redblue.scheduler.Problem;
import dev.redblue.scheduler.Rules;
import dev.redblue.scheduler.Strategy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Makes valid strategies that no sensible scheduler would: it recomputes, saves again, loads what
 * is never used, evicts at random, and may leave outputs in fast memory.
 */
final class ErraticScheduler {
  private final Problem problem;
  private final Graph graph;
  private final SplittableRandom random;
  private final Strategy.Builder moves;
  private final List<List<Integer>> held = new ArrayList<>();
  private final BitSet saved = new BitSet();
  private final BitSet computed = new BitSet();
  private final BitSet savedNow = new BitSet();
  private final boolean direct;
  private final boolean savesSinks;

  /** For each shade, how far into the present superstep it is: computing, saving or loading. */
  private final int[] stage;

  private ErraticScheduler(Problem problem, SplittableRandom random) {
    this.problem = problem;
    this.random = random;
    graph = problem.graph();
    Rules given = problem.rules();
    savesSinks = random.nextBoolean();
    direct = given.sending() == Rules.Sending.DIRECT;
    Rules.Sinks sinks = savesSinks ? Rules.Sinks.SAVE : Rules.Sinks.ANY;
    moves =
        Strategy.builder(
            problem.machine(),
            new Rules(given.sources(), sinks, given.recompute(), given.sending()));
    stage = new int[problem.machine().shades()];
    IntStream.of(stage).forEach(_ -> held.add(new ArrayList<>()));
    IntStream.range(0, graph.nodes()).filter(problem::isLoaded).forEach(saved::set);
  }

  static Strategy schedule(Problem problem, SplittableRandom random) {
    ErraticScheduler scheduler = new ErraticScheduler(problem, random);
    scheduler.nextSuperstep();
    for (int node : problem.graph().topologicalOrder()) {
      scheduler.place(node);
    }
    return scheduler.moves.build();
  }

  private void place(int node) {
    int shade = random.nextInt(stage.length);
    if (!problem.isLoaded(node)) {
      compute(shade, node);
      if (savesSinks && graph.outDegree(node) == 0) {
        save(shade, node);
      }
    }
    int earlier = random.nextInt(graph.nodes());
    int other = random.nextInt(stage.length);
    if (computed.get(earlier)) {
      switch (random.nextInt(8)) {
        case 0 -> fetch(other, earlier, List.of());
        case 1 -> save(holder(earlier), earlier);
        case 2 -> nextSuperstep();
        case 3 -> {
          if (problem.mayRecompute(earlier) && !held.get(other).contains(earlier)) {
            compute(other, earlier);
          }
        }
        default -> {}
      }
    }
  }

  private void compute(int shade, int node) {
    List<Integer> inputs =
        IntStream.range(0, graph.inDegree(node)).mapToObj(i -> graph.input(node, i)).toList();
    inputs.forEach(input -> fetch(shade, input, inputs));
    makeRoom(shade, node, inputs);
    enter(shade, 0);
    moves.compute(shade, node);
    held.get(shade).add(node);
    computed.set(node);
  }

  private void fetch(int shade, int node, List<Integer> kept) {
    if (held.get(shade).contains(node)) {
      return;
    }
    makeRoom(shade, node, kept);
    int from = holder(node);
    if (direct && from >= 0 && random.nextBoolean()) {
      enter(from, 1);
      moves.add(from, Move.SEND, node, shade);
      enter(shade, 2);
      moves.add(shade, Move.RECEIVE, node, from);
    } else {
      if (!saved.get(node)) {
        save(from, node);
      }
      if (direct && savedNow.get(node)) {
        nextSuperstep();
      }
      enter(shade, 2);
      moves.load(shade, node);
    }
    held.get(shade).add(node);
  }

  private void makeRoom(int shade, int node, List<Integer> kept) {
    List<Integer> own = held.get(shade);
    while (own.stream().mapToLong(graph::size).sum() + graph.size(node) > problem.machine().memory()
        || (!kept.containsAll(own) && random.nextInt(3) == 0)) {
      List<Integer> victims = own.stream().filter(value -> !kept.contains(value)).toList();
      Integer victim = victims.get(random.nextInt(victims.size()));
      if (!saved.get(victim)) {
        save(shade, victim);
      }
      moves.delete(shade, victim);
      own.removeIf(victim::equals);
    }
  }

  private int holder(int node) {
    return IntStream.range(0, stage.length)
        .filter(shade -> held.get(shade).contains(node))
        .findFirst()
        .orElse(-1);
  }

  private void save(int shade, int node) {
    if (shade >= 0) {
      enter(shade, 1);
      moves.save(shade, node);
      saved.set(node);
      savedNow.set(node);
    }
  }

  private void enter(int shade, int wanted) {
    if (stage[shade] > wanted) {
      nextSuperstep();
    }
    stage[shade] = wanted;
  }

  private void nextSuperstep() {
    moves.superstep();
    savedNow.clear();
    Arrays.fill(stage, 0);
  }
}
