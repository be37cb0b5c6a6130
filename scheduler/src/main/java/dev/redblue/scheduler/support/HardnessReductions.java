package dev.redblue.scheduler.support;

import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.support.Construction.Claim;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;

/** The paper's reductions from vertex cover and from clique, both for one shade. */
public final class HardnessReductions {
  /** The widths of the small levels in the towers of vertices and edges: a, b2 and c2. */
  private static final int FIRST = 7;

  private static final int CHOSEN = 9;
  private static final int SPANNED = 3;

  private HardnessReductions() {}

  /**
   * Two groups for each vertex. Those of a cover cannot be visited in a row, and pay for it. All
   * first groups are numbered first, each vertex's with its targets, and then the second ones.
   *
   * @param common B0, the nodes that a vertex's groups share
   * @param own B1, those that only its first group has
   */
  public static Construction vertexCover(UndirectedGraph cubic, int common, int own, int g) {
    if (own < 4) {
      throw new InputException("a first group needs at least 4 nodes of its own, not " + own);
    }
    int vertices = cubic.vertices();
    List<IntList> neighbours = cubic.neighbours();
    for (int vertex = 0; vertex < vertices; vertex++) {
      if (neighbours.get(vertex).size() != 3) {
        throw new InputException(
            "the graph must be 3-regular, but vertex %s has degree %d"
                .formatted(cubic.names().get(vertex), neighbours.get(vertex).size()));
      }
    }
    double nodes = vertices * ((common + 2.0 * own + 1) * (2.0 * g + 1) + 10);
    UnitGraphBuilder builder =
        new UnitGraphBuilder(nodes, nodes + 10.0 * vertices * (common + (double) own));
    int[][] shared = new int[vertices][];
    List<IntList> targets = neighbours.stream().map(_ -> new IntList()).toList();
    for (int vertex = 0; vertex < vertices; vertex++) {
      shared[vertex] = builder.ledSources(common, 2 * g);
      int[] alone = builder.ledSources(own, 2 * g);
      for (int neighbour : neighbours.get(vertex).toArray()) {
        int[] chain = builder.chain(3, builder.ledSources(1, 2 * g)[0]);
        for (int target : chain) {
          builder.connect(target, shared[vertex]);
          builder.connect(target, alone);
        }
        targets.get(neighbour).add(chain[0]);
      }
    }
    for (int vertex = 0; vertex < vertices; vertex++) {
      int target = builder.node(builder.ledSources(own - 2, 2 * g));
      builder.connect(target, shared[vertex]);
      builder.connect(target, targets.get(vertex).toArray());
    }
    double fixed = nodes + (10.0 * vertices - 1) * g;
    long each = 2L * g * common;
    long memory = common + own + 2L;
    OptionalInt independent = IndependentSets.largest(cubic, false);
    int cover = vertices - independent.orElse(0);
    Claim claim =
        independent.isPresent()
            ? Claim.exactly(
                1, memory, g, fixed + (double) each * cover, "a least cover has " + cover)
            : Claim.open(
                1, memory, g, "%.0f + %d for each vertex of a least cover".formatted(fixed, each));
    return new Construction(builder.build(), List.of(claim));
  }

  /**
   * Towers that need no I/O just if the graph has a clique of q vertices. The main tower's levels
   * are numbered first, then each vertex's and each edge's.
   */
  public static Construction clique(UndirectedGraph source, int q, int g) {
    int vertices = source.vertices();
    int edges = source.edges().size();
    long pairs = q * (q - 1L) / 2;
    if (q < 2 || q > vertices || pairs > edges) {
      throw new InputException(
          "a clique must have from 2 vertices up to what %d vertices and %d edges allow, not %d"
              .formatted(vertices, edges, q));
    }
    double all = (double) vertices + edges;
    UnitGraphBuilder builder = new UnitGraphBuilder(20 * all * (all + 12), 800 * all * all);
    int gadgets = vertices + edges;
    int edgePeak = gadgets * CHOSEN;
    int vertexPeak = 2 * edgePeak;
    int memory = 3 * edgePeak;
    int start = memory - 1 - gadgets * FIRST;
    int chosen = start - q * (CHOSEN - FIRST);
    int end = memory - 1 - vertexPeak - vertices * CHOSEN - edges * FIRST;
    int[][] main =
        builder.tower(
            start,
            start,
            chosen + CHOSEN - vertexPeak,
            chosen,
            chosen,
            chosen + FIRST - edgePeak,
            chosen + (int) pairs * (FIRST - SPANNED),
            end,
            end);
    List<int[][]> towers = new ArrayList<>();
    while (towers.size() < vertices) {
      towers.add(builder.tower(FIRST, vertexPeak, CHOSEN));
    }
    for (UndirectedGraph.Edge edge : source.edges()) {
      int[][] tower = builder.tower(FIRST, FIRST, edgePeak, SPANNED);
      join(builder, towers.get(edge.low())[2], tower[2]);
      join(builder, towers.get(edge.high())[2], tower[2]);
      join(builder, main[3], tower[1]);
      join(builder, tower[1], main[4]);
      towers.add(tower);
    }
    for (int[][] tower : towers) {
      join(builder, main[0], tower[0]);
      join(builder, tower[0], main[1]);
      join(builder, tower[tower.length - 1], main[8]);
    }
    Graph graph = builder.build();
    OptionalInt largest = IndependentSets.largest(source, true);
    Claim claim;
    if (largest.isEmpty()) {
      claim = Claim.open(1, memory, g, graph.nodes() + " if there is a clique, and else more");
    } else if (largest.getAsInt() >= q) {
      claim = Claim.exactly(1, memory, g, graph.nodes(), "no I/O, since there is a clique");
    } else {
      claim = Claim.open(1, memory, g, "above " + graph.nodes() + ", since there is no clique");
    }
    return new Construction(graph, List.of(claim));
  }

  private static void join(UnitGraphBuilder builder, int[] from, int[] to) {
    Arrays.stream(to).forEach(node -> builder.connect(node, from));
  }
}
