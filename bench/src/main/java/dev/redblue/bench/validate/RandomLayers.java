package dev.redblue.bench.validate;

import dev.redblue.cli.run.GraphWorkload;
import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.Schedulers;
import java.util.SplittableRandom;

/**
 * Layers of nodes with uneven work and sizes, under the synthetic kernel of {@code run graph}. Each
 * node reads up to three that lie near it in the layer before.
 */
record RandomLayers(int width, int depth) {
  private static final int HEAVIEST = 4;
  private static final int INPUTS = 3;
  private static final int REACH = 4;

  /** The scales are those of {@code run graph}: steps in a unit of work, bytes in one of size. */
  Subject subject(long workScale, int sizeScale) {
    SplittableRandom random = new SplittableRandom(Subject.SEED);
    Graph.Builder graph = Graph.builder();
    for (int node = 0; node < width * depth; node++) {
      int size = random.nextInt(HEAVIEST) + 1;
      graph.addNode(random.nextInt(HEAVIEST) + 1, size, size);
      int layerBefore = (node / width - 1) * width;
      for (int i = 0; i < INPUTS && layerBefore >= 0; i++) {
        int column = Math.floorMod(node + random.nextInt(-REACH, REACH + 1), width);
        graph.addEdge(layerBefore + column, node);
      }
    }
    GraphWorkload workload =
        new GraphWorkload("layers", graph.build(), workScale, sizeScale / Double.BYTES, true);
    return Subject.of(workload.taskGraph(), Schedulers.auto(), 0);
  }
}
