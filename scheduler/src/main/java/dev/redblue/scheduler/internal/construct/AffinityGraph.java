package dev.redblue.scheduler.internal.construct;

import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.internal.CountingSort;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * One level of a multilevel partitioning: an undirected graph whose edges say how much two vertices
 * gain from sharing a shade, and whose vertices have work in bands of time.
 */
final class AffinityGraph {
  /** Sparse rows of weights. */
  record Rows(int[] start, int[] column, double[] weight) {
    /** Sums rows by group, and columns by another. With {@code loops} false, a row omits itself. */
    Rows merge(int[] group, int groups, int[] columnGroup, boolean loops) {
      int[] starts = new int[groups + 1];
      int[] columns = new int[column.length];
      double[] weights = new double[column.length];
      int[] placeOf = new int[columnGroup.length];
      Arrays.fill(placeOf, -1);
      int size = 0;
      for (int row :
          CountingSort.sort(CountingSort.identity(group.length), groups, v -> group[v])) {
        for (int i = start[row]; i < start[row + 1]; i++) {
          int other = columnGroup[column[i]];
          if (loops || other != group[row]) {
            if (placeOf[other] < starts[group[row]]) {
              placeOf[other] = size;
              columns[size++] = other;
            }
            weights[placeOf[other]] += weight[i];
          }
        }
        starts[group[row] + 1] = size;
      }
      return new Rows(starts, Arrays.copyOf(columns, size), Arrays.copyOf(weights, size));
    }
  }

  final Rows edges;
  final Rows work;
  final int bands;

  private AffinityGraph(Rows edges, Rows work, int bands) {
    this.edges = edges;
    this.work = work;
    this.bands = bands;
  }

  /**
   * The finest level.
   *
   * @param sharing 0 if each read of a value from afar costs a load, as in a small memory, and 1 if
   *     its readers share one
   */
  static AffinityGraph of(Graph graph, double[] work, int[] band, double sharing) {
    int nodes = graph.nodes();
    double[] weightOfRead = new double[nodes];
    Arrays.setAll(
        weightOfRead, v -> (double) graph.traffic(v) / StrictMath.pow(graph.outDegree(v), sharing));
    int[] start = new int[nodes + 1];
    int[] column = new int[2 * graph.edges()];
    double[] weight = new double[column.length];
    int size = 0;
    for (int node = 0; node < nodes; node++) {
      for (int i = 0; i < graph.inDegree(node); i++) {
        column[size] = graph.input(node, i);
        weight[size++] = weightOfRead[graph.input(node, i)];
      }
      for (int i = 0; i < graph.outDegree(node); i++) {
        column[size] = graph.consumer(node, i);
        weight[size++] = weightOfRead[node];
      }
      start[node + 1] = size;
    }
    return new AffinityGraph(
        new Rows(start, column, weight),
        new Rows(CountingSort.identity(nodes + 1), band, work),
        Arrays.stream(band).max().orElse(0) + 1);
  }

  int vertices() {
    return edges.start.length - 1;
  }

  /** For each vertex a cluster, numbered densely: it joins the one that pulls most for its size. */
  int[] cluster(int[] sizes, int largest, SplittableRandom random) {
    int[] leader = CountingSort.identity(vertices());
    int[] size = sizes.clone();
    double[] pull = new double[vertices()];
    for (int vertex : TopologicalOrders.shuffled(vertices(), random)) {
      if (leader[vertex] != vertex || size[vertex] != sizes[vertex]) {
        continue;
      }
      for (int i = edges.start[vertex]; i < edges.start[vertex + 1]; i++) {
        pull[leader[edges.column[i]]] += edges.weight[i];
      }
      double best = 0;
      for (int i = edges.start[vertex]; i < edges.start[vertex + 1]; i++) {
        int other = leader[edges.column[i]];
        double rating = pull[other] / size[other] * (1 + 0.01 * random.nextDouble());
        pull[other] = 0;
        if (rating > best && size[other] + size[vertex] <= largest) {
          best = rating;
          leader[vertex] = other;
        }
      }
      size[leader[vertex]] += leader[vertex] == vertex ? 0 : size[vertex];
    }
    int[] number = new int[vertices()];
    int clusters = 0;
    for (int vertex = 0; vertex < vertices(); vertex++) {
      number[vertex] = leader[vertex] == vertex ? clusters++ : -1;
    }
    Arrays.setAll(leader, vertex -> number[leader[vertex]]);
    return leader;
  }

  AffinityGraph contract(int[] cluster, int clusters) {
    return new AffinityGraph(
        edges.merge(cluster, clusters, cluster, false),
        work.merge(cluster, clusters, CountingSort.identity(bands), true),
        bands);
  }
}
