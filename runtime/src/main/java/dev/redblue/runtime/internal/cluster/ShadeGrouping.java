package dev.redblue.runtime.internal.cluster;

import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.Move;
import dev.redblue.scheduler.Strategy;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Renumbers a strategy's shades so that those which pass each other the most share a process. Its
 * cost stays the same. It swaps pairs for as long as that helps, as Kernighan and Lin do.
 */
public final class ShadeGrouping {
  /** The table of traffic grows with the square of the shades. */
  private static final int MOST_SHADES = 512;

  private static final int MOST_ROUNDS = 8;

  private ShadeGrouping() {}

  /** The same strategy, if no swap helps. */
  public static Strategy regroup(Graph graph, Strategy strategy, Partition partition) {
    int shades = partition.shades();
    if (partition.shadesEach() == 1 || partition.active() == 1 || shades > MOST_SHADES) {
      return strategy;
    }
    long[][] traffic = traffic(graph, strategy);
    int[] number = IntStream.range(0, shades).toArray();
    long[][] toProcess = new long[shades][partition.active()];
    for (int a = 0; a < shades; a++) {
      for (int b = 0; b < shades; b++) {
        toProcess[a][partition.processOf(b)] += traffic[a][b];
      }
    }
    int rounds = 0;
    while (rounds < MOST_ROUNDS && swapPairs(traffic, toProcess, number, partition)) {
      rounds++;
    }
    return rounds == 0 ? strategy : renumbered(strategy, number);
  }

  /** A value goes from its first saver, and an input from its first loader. */
  private static long[][] traffic(Graph graph, Strategy strategy) {
    int shades = strategy.machine().shades();
    long[][] traffic = new long[shades][shades];
    int[] origin = new int[graph.nodes()];
    Arrays.fill(origin, -1);
    for (Move kind : List.of(Move.SAVE, Move.LOAD, Move.SEND)) {
      for (int move = 0; move < strategy.moves(); move++) {
        if (strategy.move(move) == kind) {
          int node = strategy.node(move);
          int shade = strategy.shade(move);
          origin[node] = origin[node] < 0 ? shade : origin[node];
          int other = kind == Move.SEND ? strategy.peer(move) : origin[node];
          long lines = kind == Move.SAVE || other == shade ? 0 : graph.traffic(node);
          traffic[shade][other] += lines;
          traffic[other][shade] += lines;
        }
      }
    }
    return traffic;
  }

  private static boolean swapPairs(
      long[][] traffic, long[][] toProcess, int[] number, Partition partition) {
    boolean swapped = false;
    for (int a = 0; a < number.length; a++) {
      for (int b = 0; b < a; b++) {
        int ofA = partition.processOf(number[a]);
        int ofB = partition.processOf(number[b]);
        long gain = toProcess[a][ofB] - toProcess[a][ofA] + toProcess[b][ofA] - toProcess[b][ofB];
        if (gain > 2 * traffic[a][b]) {
          swapped = true;
          int kept = number[a];
          number[a] = number[b];
          number[b] = kept;
          for (int other = 0; other < number.length; other++) {
            toProcess[other][ofA] += traffic[other][b] - traffic[other][a];
            toProcess[other][ofB] += traffic[other][a] - traffic[other][b];
          }
        }
      }
    }
    return swapped;
  }

  private static Strategy renumbered(Strategy strategy, int[] number) {
    Strategy.Builder copy = Strategy.builder(strategy.machine(), strategy.rules());
    for (int superstep = 0; superstep < strategy.supersteps(); superstep++) {
      copy.superstep();
      for (int i = strategy.start(superstep); i < strategy.start(superstep + 1); i++) {
        boolean direct = strategy.move(i) == Move.SEND || strategy.move(i) == Move.RECEIVE;
        copy.add(
            number[strategy.shade(i)],
            strategy.move(i),
            strategy.node(i),
            direct ? number[strategy.peer(i)] : strategy.peer(i));
      }
    }
    return copy.build();
  }
}
