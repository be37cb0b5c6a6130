package dev.redblue.scheduler.support;

import static dev.redblue.scheduler.support.UnitGraphBuilder.NONE;

import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.internal.construct.TopologicalOrders;
import java.util.Arrays;
import java.util.SplittableRandom;

/** The usual families of the pebbling literature, with unit weights. */
public final class CommonGraphs {
  private CommonGraphs() {}

  /** A path. */
  public static Graph chain(int length) {
    UnitGraphBuilder builder = new UnitGraphBuilder(length, length);
    builder.chain(length, NONE);
    return builder.build();
  }

  /** The FFT of so many points. */
  public static Graph butterfly(int points) {
    if (Integer.bitCount(points) != 1) {
      throw new InputException("a butterfly's size must be a power of two, not " + points);
    }
    double levels = Integer.numberOfTrailingZeros(points);
    UnitGraphBuilder builder = new UnitGraphBuilder(points * (levels + 1), 2 * levels * points);
    int[] level = builder.sources(points);
    for (int distance = 1; distance < points; distance *= 2) {
      int[] below = level.clone();
      for (int i = 0; i < points; i++) {
        level[i] = builder.node(below[i], below[i ^ distance]);
      }
    }
    return builder.build();
  }

  /** The product of two square matrices: each entry is a chain of multiply-adds. */
  public static Graph matrixProduct(int side) {
    double entries = (double) side * side;
    UnitGraphBuilder builder = new UnitGraphBuilder(entries * (side + 2.0), 3 * entries * side);
    int[] a = builder.sources(side * side);
    int[] b = builder.sources(side * side);
    for (int entry = 0; entry < side * side; entry++) {
      int sum = NONE;
      for (int i = 0; i < side; i++) {
        sum = builder.node(sum, a[entry / side * side + i], b[i * side + entry % side]);
      }
    }
    return builder.build();
  }

  /** The LU factorisation of so many tiles on a side, without pivoting. */
  public static Graph lu(int side) {
    double tiles = (double) side * side;
    UnitGraphBuilder builder = new UnitGraphBuilder(tiles * (side / 3.0 + 2), tiles * (side + 2));
    int[] tile = builder.sources(side * side);
    for (int step = 0; step < side; step++) {
      for (int row = step; row < side; row++) {
        for (int column = step; column < side; column++) {
          tile[row * side + column] =
              builder.node(
                  tile[row * side + column],
                  column == step ? NONE : tile[row * side + step],
                  row == step ? NONE : tile[step * side + column]);
        }
      }
    }
    return builder.build();
  }

  /** A grid over time, in which a point reads itself and its neighbours along each axis. */
  public static Graph stencil(int side, int dimensions, int steps) {
    double nodes = Math.pow(side, dimensions) * (steps + 1.0);
    UnitGraphBuilder builder = new UnitGraphBuilder(nodes, nodes * (2.0 * dimensions + 1));
    int[] grid = builder.sources(Math.powExact(side, dimensions));
    for (int step = 0; step < steps; step++) {
      int[] before = grid.clone();
      for (int point = 0; point < grid.length; point++) {
        grid[point] = builder.node(before[point]);
        for (int stride = 1; stride < grid.length; stride *= side) {
          int place = point / stride % side;
          builder.connect(
              grid[point],
              place > 0 ? before[point - stride] : NONE,
              place < side - 1 ? before[point + stride] : NONE);
        }
      }
    }
    return builder.build();
  }

  /** Rows that shrink by one from the base to the top, each node reading the two below it. */
  public static Graph pyramid(int base) {
    UnitGraphBuilder builder = new UnitGraphBuilder(base * (base + 1.0) / 2, (double) base * base);
    int[] row = builder.sources(base);
    for (int width = base - 1; width > 0; width--) {
      for (int i = 0; i < width; i++) {
        row[i] = builder.node(row[i], row[i + 1]);
      }
    }
    return builder.build();
  }

  /** Layers after one of sources; a node reads so many different nodes of the layer before. */
  public static Graph layered(int width, int depth, int degree, long seed) {
    if (degree > width) {
      throw new InputException("the degree must be at most the size " + width + ", not " + degree);
    }
    UnitGraphBuilder builder =
        new UnitGraphBuilder(width * (depth + 1.0), (double) width * depth * degree);
    SplittableRandom random = new SplittableRandom(seed);
    int[] layer = builder.sources(width);
    for (int step = 0; step < depth; step++) {
      int[] below = layer.clone();
      for (int node = 0; node < width; node++) {
        for (int i = 0; i < degree; i++) {
          int other = random.nextInt(i, width);
          int drawn = below[other];
          below[other] = below[i];
          below[i] = drawn;
        }
        layer[node] = builder.node(Arrays.copyOf(below, degree));
      }
    }
    return builder.build();
  }

  /** A graph with its nodes renumbered at random, and without their names. */
  public static Graph shuffled(Graph graph, long seed) {
    int[] number = TopologicalOrders.shuffled(graph.nodes(), new SplittableRandom(seed));
    int[] original = new int[number.length];
    for (int node = 0; node < number.length; node++) {
      original[number[node]] = node;
    }
    Graph.Builder builder = Graph.builder();
    for (int node : original) {
      int added = builder.addNode(graph.work(node), graph.size(node), graph.traffic(node));
      if (graph.computedOnce(node)) {
        builder.computeOnce(added);
      }
    }
    for (int node = 0; node < number.length; node++) {
      int[] inputs = new int[graph.inDegree(original[node])];
      for (int i = 0; i < inputs.length; i++) {
        inputs[i] = number[graph.input(original[node], i)];
      }
      Arrays.sort(inputs);
      for (int input : inputs) {
        builder.addEdge(input, node);
      }
    }
    return builder.build();
  }
}
