package dev.redblue.scheduler.internal.construct;

import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.Problem;
import dev.redblue.scheduler.internal.CountingSort;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Gives each node a shade by multilevel partitioning. It lowers the weight of the cut edges plus an
 * estimate of the time: the graph's levels form bands, and a band takes the sum of the squares of
 * the shades' work, over its whole work.
 */
final class MultilevelPartitioner {
  /** What cutting every edge costs, over the time of an even split. */
  private static final double COST_OF_ALL_EDGES = 0.5;

  private static final int NODES_PER_SHADE_IN_A_BAND = 8;
  private static final double NOISE = 0.2;
  private static final int EDGE_VISITS_PER_LEVEL = 60_000;

  private final int shades;
  private final SplittableRandom random;
  private final double[] bandWork;
  private final double[] load;
  private final double costOfCut;

  private MultilevelPartitioner(AffinityGraph finest, int shades, SplittableRandom random) {
    this.shades = shades;
    this.random = random;
    bandWork = new double[finest.bands];
    load = new double[finest.bands * shades];
    for (int node = 0; node < finest.vertices(); node++) {
      bandWork[finest.work.column()[node]] += finest.work.weight()[node];
    }
    double edges = Arrays.stream(finest.edges.weight()).sum() / 2;
    costOfCut = edges == 0 ? 0 : COST_OF_ALL_EDGES * Arrays.stream(bandWork).sum() / shades / edges;
  }

  /**
   * Balances the shades within each stretch of the nodes' levels, which stand for time.
   *
   * @param sharing see {@link AffinityGraph#of}
   */
  static int[] partition(Problem problem, int[] levels, double sharing, SplittableRandom random) {
    Graph graph = problem.graph();
    int shades = problem.machine().shades();
    double[] work = new double[graph.nodes()];
    double least = 0.1 * Math.max(1, (double) graph.totalWork() / graph.nodes());
    Arrays.setAll(work, v -> problem.isLoaded(v) ? 0 : least + (double) graph.work(v));
    AffinityGraph finest = AffinityGraph.of(graph, work, bands(levels, shades), sharing);
    return new MultilevelPartitioner(finest, shades, random).solve(finest);
  }

  private static int[] bands(int[] depth, int shades) {
    int[] band = new int[depth.length];
    int current = 0;
    int members = 0;
    int level = 0;
    for (int node :
        CountingSort.sort(CountingSort.identity(band.length), band.length, v -> depth[v])) {
      if (depth[node] != level && members >= NODES_PER_SHADE_IN_A_BAND * shades) {
        current++;
        members = 0;
      }
      level = depth[node];
      band[node] = current;
      members++;
    }
    return band;
  }

  private int[] solve(AffinityGraph finest) {
    List<AffinityGraph> levels = new ArrayList<>(List.of(finest));
    List<int[]> clusterings = new ArrayList<>();
    int[] sizes = new int[finest.vertices()];
    Arrays.fill(sizes, 1);
    while (true) {
      int[] cluster = levels.getLast().cluster(sizes, finest.vertices() / (3 * shades), random);
      int clusters = Arrays.stream(cluster).max().orElse(0) + 1;
      if (clusters > 0.9 * cluster.length) {
        break;
      }
      int[] merged = new int[clusters];
      for (int vertex = 0; vertex < cluster.length; vertex++) {
        merged[cluster[vertex]] += sizes[vertex];
      }
      sizes = merged;
      clusterings.add(cluster);
      levels.add(levels.getLast().contract(cluster, clusters));
    }
    int[] shade = random.ints(sizes.length, 0, shades).toArray();
    refine(levels.removeLast(), shade);
    for (int[] cluster : clusterings.reversed()) {
      int[] coarse = shade;
      shade = Arrays.stream(cluster).map(vertex -> coarse[vertex]).toArray();
      refine(levels.removeLast(), shade);
    }
    return shade;
  }

  /** Sweeps that move each vertex to its best shade, under a noise that fades. */
  private void refine(AffinityGraph level, int[] shade) {
    Arrays.fill(load, 0);
    for (int vertex = 0; vertex < shade.length; vertex++) {
      book(level, vertex, shade[vertex], 1);
    }
    int size = level.edges.column().length + level.work.column().length;
    int sweeps = Math.clamp(EDGE_VISITS_PER_LEVEL / (size + 1), 3, 40);
    double[] cost = new double[shades];
    for (int sweep = sweeps - 1; sweep >= 0; sweep--) {
      for (int vertex = 0; vertex < shade.length; vertex++) {
        book(level, vertex, shade[vertex], -1);
        double noise = NOISE * sweep / sweeps * price(level, vertex, shade, cost);
        int best = 0;
        for (int other = 0; other < shades; other++) {
          cost[other] += noise * random.nextDouble();
          best = cost[other] < cost[best] ? other : best;
        }
        shade[vertex] = best;
        book(level, vertex, best, 1);
      }
    }
  }

  /** Fills in what the vertex would cost on each shade, and returns the cost of all its edges. */
  private double price(AffinityGraph level, int vertex, int[] shade, double[] cost) {
    Arrays.fill(cost, 0);
    double edges = 0;
    for (int i = level.edges.start()[vertex]; i < level.edges.start()[vertex + 1]; i++) {
      edges += costOfCut * level.edges.weight()[i];
      cost[shade[level.edges.column()[i]]] -= costOfCut * level.edges.weight()[i];
    }
    for (int i = level.work.start()[vertex]; i < level.work.start()[vertex + 1]; i++) {
      int band = level.work.column()[i];
      double share = bandWork[band] == 0 ? 0 : 2 * level.work.weight()[i] / bandWork[band];
      for (int other = 0; other < shades; other++) {
        cost[other] += share * load[band * shades + other];
      }
    }
    return edges;
  }

  private void book(AffinityGraph level, int vertex, int shade, int sign) {
    for (int i = level.work.start()[vertex]; i < level.work.start()[vertex + 1]; i++) {
      load[level.work.column()[i] * shades + shade] += sign * level.work.weight()[i];
    }
  }
}
