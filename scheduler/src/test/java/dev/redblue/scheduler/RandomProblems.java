package dev.redblue.scheduler;

import java.util.SplittableRandom;

/** Seeded problems over every variant, with zero, unit and large weights. */
public final class RandomProblems {
  private RandomProblems() {}

  public static Problem of(long seed, int mostNodes, int mostShades) {
    SplittableRandom random = new SplittableRandom(seed);
    int weights = random.nextInt(3);
    Graph.Builder builder = Graph.builder();
    int nodes = random.nextInt(mostNodes + 1);
    for (int node = 0; node < nodes; node++) {
      switch (weights) {
        case 0 -> builder.addNode();
        case 1 -> builder.addNode(random.nextInt(4), random.nextInt(4), random.nextInt(4));
        default -> {
          long size = random.nextInt(3000);
          builder.addNode(random.nextInt(4_000_000), size, size);
        }
      }
      if (random.nextInt(8) == 0) {
        builder.computeOnce(node);
      }
      for (int i = node == 0 ? 0 : random.nextInt(4); i > 0; i--) {
        builder.addEdge(random.nextInt(Math.max(0, node - 12), node), node);
      }
    }
    Graph graph = builder.build();
    long memory = graph.leastMemory() * (2 + random.nextInt(2) * random.nextInt(6)) / 2;
    double g = weights == 2 ? 300 : random.nextInt(9) / 2.0;
    double latency = random.nextInt(2) * (weights == 2 ? 30_000 : 2.5);
    Rules rules =
        new Rules(
            pick(random, Rules.Sources.values()),
            pick(random, Rules.Sinks.values()),
            pick(random, Rules.Recompute.values()),
            random.nextInt(4) == 0 ? Rules.Sending.DIRECT : Rules.Sending.MEMORY);
    int shades = 1 + random.nextInt(mostShades);
    return new Problem(graph, new Machine(shades, memory, g, latency), rules);
  }

  /** Up to nine nodes under each of the sixteen variants in turn, in a tight memory. */
  public static Problem layered(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    int shades = 1 + random.nextInt(3);
    int sources = random.nextInt(2, shades == 1 ? 5 : 4);
    int nodes = 11 - 2 * shades + random.nextInt(2) * (shades / 2);
    boolean unit = random.nextBoolean();
    Graph.Builder builder = Graph.builder();
    for (int node = 0; node < nodes; node++) {
      builder.addNode(unit ? 1 : random.nextInt(7), 1, unit ? 1 : random.nextInt(1, 3));
      if (node >= sources) {
        builder.addEdge(node - 1 - random.nextInt(2), node);
        builder.addEdge(random.nextInt(random.nextBoolean() ? sources : node), node);
      }
    }
    Graph graph = builder.build();
    Rules rules =
        new Rules(
            Rules.Sources.values()[seed & 1],
            Rules.Sinks.values()[seed >> 1 & 1],
            Rules.Recompute.values()[seed >> 2 & 1],
            Rules.Sending.values()[seed >> 3 & 1]);
    long memory = graph.leastMemory() + random.nextInt(3) / 2;
    return new Problem(
        graph, new Machine(shades, memory, random.nextInt(5) / 2.0, random.nextInt(3)), rules);
  }

  private static <T> T pick(SplittableRandom random, T[] values) {
    return values[random.nextInt(values.length)];
  }
}
