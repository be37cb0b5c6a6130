package dev.redblue.bench.schedulers;

import dev.redblue.kernels.support.Workload;
import dev.redblue.kernels.support.Workloads;
import dev.redblue.runtime.Plan;
import dev.redblue.runtime.PlanOptions;
import dev.redblue.runtime.RedBlue;
import dev.redblue.runtime.support.Lines;
import dev.redblue.scheduler.Checker;
import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.Hints;
import dev.redblue.scheduler.Machine;
import dev.redblue.scheduler.Move;
import dev.redblue.scheduler.Problem;
import dev.redblue.scheduler.Rules;
import dev.redblue.scheduler.Schedulers;
import dev.redblue.scheduler.Strategy;
import dev.redblue.scheduler.support.CommonGraphs;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;

/** The default search on tile graphs without their hints, beside blocked strategies. */
final class TileGraphs {
  private static final int TILE = 96;
  private static final int SHADES = 2;
  private static final int LU_TILES = 30;
  private static final double G = 300;
  private static final double LATENCY = 13_000;

  private TileGraphs() {}

  static void compare(PrintWriter out) {
    try (RedBlue runtime = RedBlue.open()) {
      for (long bytes : new long[] {1 << 20, 4 << 20}) {
        PlanOptions options =
            PlanOptions.defaults().withShades(SHADES).withFastMemory(bytes).withCosts(G, LATENCY);
        for (Workload workload :
            List.of(Workloads.product(2048, 2048, 2048), Workloads.cholesky(3000))) {
          try (Plan plan =
              Workloads.likeliest(runtime, workload, options, OptionalInt.of(TILE)).plan()) {
            compare(out, workload.describe(), plan.graph(), plan.strategy());
          }
        }
        Machine machine = new Machine(SHADES, bytes / Lines.BYTES, G, LATENCY);
        Problem lu = new Problem(inTiles(CommonGraphs.lu(LU_TILES)), machine, Rules.WORKLOAD);
        compare(out, "LU of " + LU_TILES * TILE, lu.graph(), bestBlocking(lu));
      }
    }
  }

  private static void compare(PrintWriter out, String name, Graph graph, Strategy blocked) {
    Graph shuffled = CommonGraphs.shuffled(graph, 1);
    long start = System.nanoTime();
    Strategy found =
        Schedulers.auto().schedule(new Problem(shuffled, blocked.machine(), blocked.rules()));
    double seconds = (System.nanoTime() - start) / 1e9;
    out.printf(
        "%-38s r = %.0f MiB: %4.0f MiB, blocked %4.0f: %.2f, target 1.2; cost %.2f; %.1f s%n",
        name,
        mebibytes(blocked.machine().memory()),
        mebibytes(moved(shuffled, found)),
        mebibytes(moved(graph, blocked)),
        (double) moved(shuffled, found) / (double) moved(graph, blocked),
        Checker.check(shuffled, found).total() / Checker.check(graph, blocked).total(),
        seconds);
    out.flush();
  }

  private static double mebibytes(long lines) {
    return (double) lines * Lines.BYTES / (1 << 20);
  }

  private static long moved(Graph graph, Strategy strategy) {
    long lines = 0;
    for (int i = 0; i < strategy.moves(); i++) {
      boolean moves = strategy.move(i) == Move.LOAD || strategy.move(i) == Move.SAVE;
      lines += moves ? graph.traffic(strategy.node(i)) : 0;
    }
    return lines;
  }

  /** An update takes twice the work of a solve, and three times that of a factorisation. */
  private static Graph inTiles(Graph unit) {
    Graph.Builder builder = Graph.builder();
    long lines = (long) TILE * TILE / Lines.DOUBLES;
    long cube = (long) TILE * TILE * TILE;
    long[] work = {0, 2 * cube / 3, cube, 2 * cube};
    for (int node = 0; node < unit.nodes(); node++) {
      builder.addNode(work[unit.inDegree(node)], lines, lines);
      for (int i = 0; i < unit.inDegree(node); i++) {
        builder.addEdge(unit.input(node, i), node);
      }
    }
    return builder.build();
  }

  /** Of the left-looking orders in blocks of any shape, the one that moves least. */
  private static Strategy bestBlocking(Problem lu) {
    List<Strategy> all = new ArrayList<>();
    long tiles = lu.machine().memory() / lu.graph().size(0);
    for (int height = 1; (long) height * height <= tiles; height++) {
      for (int width = height; width <= 2 * height && (long) height * width < tiles; width++) {
        all.add(inBlocks(height, width).schedule(lu));
      }
    }
    return all.stream().min(Comparator.comparingLong(one -> moved(lu.graph(), one))).orElseThrow();
  }

  /** A block reads only those above it and to its left, so the shades share each antidiagonal. */
  private static Hints inBlocks(int height, int width) {
    Hints hints = new Hints();
    int node = LU_TILES * LU_TILES;
    List<int[]> tasks = new ArrayList<>();
    for (int step = 0; step < LU_TILES; step++) {
      for (int row = step; row < LU_TILES; row++) {
        for (int column = step; column < LU_TILES; column++) {
          tasks.add(new int[] {row / height, column / width, step, column, node++});
        }
      }
    }
    tasks.sort(
        Comparator.<int[]>comparingInt(task -> task[0])
            .thenComparingInt(task -> task[2])
            .thenComparingInt(task -> task[3]));
    tasks.forEach(task -> hints.add(task[0] + task[1], task[0] % SHADES, task[4]));
    return hints;
  }
}
