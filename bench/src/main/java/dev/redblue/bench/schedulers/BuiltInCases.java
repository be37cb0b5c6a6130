package dev.redblue.bench.schedulers;

import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.Machine;
import dev.redblue.scheduler.io.GraphFiles;
import dev.redblue.scheduler.support.CommonGraphs;
import dev.redblue.scheduler.support.Construction;
import dev.redblue.scheduler.support.HardnessReductions;
import dev.redblue.scheduler.support.PaperGraphs;
import dev.redblue.scheduler.support.UndirectedGraph;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;

/** The cases that need no table: the paper's constructions, renumbered, and very large graphs. */
final class BuiltInCases {
  private static final int G = 4;
  private static final int DEGREE = 10;
  private static final int LENGTH = 500;
  private static final int WIDTH = 1000;

  private final Path folder;
  private final PrintWriter out;

  BuiltInCases(Path folder, PrintWriter out) {
    this.folder = folder;
    this.out = out;
  }

  void run(String timeLimit) throws IOException, InterruptedException {
    out.printf("k = 2, g = %d, d = %d, length %d, nodes renumbered%n", G, DEGREE, LENGTH);
    out.printf("%-14s %8s %8s %6s %8s %6s%n", "graph", "paper", "auto", "ratio", "greedy", "ratio");
    double mainChain = (2.0 * G + 1) * LENGTH;
    compare("zipper", PaperGraphs.zipper(DEGREE, LENGTH, 2 * G), DEGREE + 2, mainChain, timeLimit);
    compare(
        "greedy-trap-1",
        PaperGraphs.firstGreedyTrap(DEGREE, LENGTH, 2 * G),
        DEGREE + 2,
        2 * mainChain,
        timeLimit);
    compare(
        "greedy-trap-2",
        PaperGraphs.secondGreedyTrap(LENGTH),
        6 * LENGTH,
        3.0 * LENGTH + 2 * G,
        timeLimit);
    out.printf("%nVertex cover, k = 1, nodes renumbered: auto over the optimum%n");
    for (int[] size : new int[][] {{8, 6, 4, 2}, {30, 40, 5, 1}, {110, 6, 4, 2}, {40, 15, 6, 4}}) {
      vertexCover(size[0], size[1], size[2], size[3], timeLimit);
    }
    out.printf("%nTile graphs, nodes renumbered: the bytes that auto moves in its usual time%n");
    TileGraphs.compare(out);
    out.printf("%nA first strategy for a layered graph, k = 8, r = 64, with start-up and files%n");
    double small = timeFirstStrategy(100, false);
    double large = timeFirstStrategy(1000, false);
    out.printf("ten times the nodes take auto %.1f times as long%n", large / small);
    out.printf("numbered at random, against a target of 10 s:%n");
    timeFirstStrategy(1000, true);
  }

  private void vertexCover(int vertices, int common, int own, int g, String timeLimit)
      throws IOException, InterruptedException {
    Construction made =
        HardnessReductions.vertexCover(UndirectedGraph.cubic(vertices, 2), common, own, g);
    Construction.Claim claim = made.claims().getFirst();
    String name = "vertex-cover-" + vertices;
    Path file = write(name, CommonGraphs.shuffled(made.graph(), 1));
    Path strategy = folder.resolve(name + ".mpp");
    double auto = ColdRun.of(file, claim.machine(), strategy, List.of(timeLimit)).cost();
    out.printf(
        "%3d vertices, B0 = %2d, B1 = %d, g = %d, %,6d nodes: %.3f, target 1.1%n",
        vertices, common, own, g, made.graph().nodes(), auto / claim.optimum().orElseThrow());
  }

  private void compare(String name, Graph graph, long memory, double paper, String timeLimit)
      throws IOException, InterruptedException {
    Path file = write(name, CommonGraphs.shuffled(graph, 1));
    Machine machine = new Machine(2, memory, G, 0);
    double auto =
        ColdRun.of(file, machine, folder.resolve(name + ".mpp"), List.of(timeLimit)).cost();
    Path other = folder.resolve(name + "-greedy.mpp");
    double greedy = ColdRun.of(file, machine, other, List.of("--scheduler=greedy")).cost();
    out.printf(
        "%-14s %8.0f %8.0f %6.3f %8.0f %6.3f%n",
        name, paper, auto, auto / paper, greedy, greedy / paper);
  }

  private double timeFirstStrategy(int depth, boolean shuffled)
      throws IOException, InterruptedException {
    String name = "layered-" + depth;
    Graph graph = CommonGraphs.layered(WIDTH, depth, 3, 0);
    Machine machine = new Machine(8, 64, G, 10);
    Path file = write(name, shuffled ? CommonGraphs.shuffled(graph, 1) : graph);
    Path strategy = folder.resolve(name + ".mpp");
    double seconds = ColdRun.of(file, machine, strategy, List.of("--time-limit=0s")).seconds();
    double greedy = ColdRun.of(file, machine, strategy, List.of("--scheduler=greedy")).seconds();
    out.printf(
        "%,9d nodes, %,9d edges: auto %.2f s, greedy %.2f s%n",
        graph.nodes(), graph.edges(), seconds, greedy);
    return seconds;
  }

  private Path write(String name, Graph graph) {
    Path file = folder.resolve(name + ".hdag");
    GraphFiles.write(file, graph);
    return file;
  }
}
