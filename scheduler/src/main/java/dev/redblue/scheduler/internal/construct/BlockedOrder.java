package dev.redblue.scheduler.internal.construct;

import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.Problem;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Deals {@link Blocks} to the shades as those become free. The chains of a block advance together,
 * a step at a time, so that each shared input is loaded once for all of them.
 */
final class BlockedOrder {
  private final Chains chains;
  private final Bundles bundles;

  private BlockedOrder(Chains chains) {
    this.chains = chains;
    bundles = chains.bundles;
  }

  /** Takes a factor on the room that leaves a square block its row and column of operands. */
  static TaskSequence sequence(Problem problem, Chains chains, double fill) {
    Graph graph = problem.graph();
    double usual =
        Arrays.stream(chains.byUrgency).mapToLong(chain -> chains.size[chain]).average().orElse(1);
    double side = Math.sqrt((double) problem.machine().memory()) - Math.sqrt(usual);
    double room = Math.min(fill * side * side, (double) problem.machine().memory());
    BlockedOrder order = new BlockedOrder(chains);
    double[] free = new double[problem.machine().shades()];
    double[] start = new double[graph.nodes()];
    double[] finish = new double[graph.nodes()];
    int[] shadeOf = new int[graph.nodes()];
    IntStream.Builder all = IntStream.builder();
    for (int[] block : Blocks.of(problem, chains, room)) {
      int shade = 0;
      for (int other = 1; other < free.length; other++) {
        shade = free[other] < free[shade] ? other : shade;
      }
      for (int node : order.nodesOf(block)) {
        start[node] = free[shade];
        for (int i = 0; i < graph.inDegree(node); i++) {
          start[node] = Math.max(start[node], finish[graph.input(node, i)]);
        }
        finish[node] = start[node] + Math.max(1, (double) graph.work(node));
        free[shade] = finish[node];
        shadeOf[node] = shade;
        all.add(node);
      }
    }
    int[] nodes = sorted(all.build(), Comparator.comparingDouble(node -> start[node]));
    return new TaskSequence(nodes, Arrays.stream(nodes).map(node -> shadeOf[node]).toArray());
  }

  private static int[] sorted(IntStream items, Comparator<Integer> order) {
    return items.boxed().sorted(order).mapToInt(item -> item).toArray();
  }

  private int[] nodesOf(int[] block) {
    IntStream members =
        Arrays.stream(inLines(block))
            .flatMap(
                chain ->
                    Arrays.stream(
                        bundles.members,
                        bundles.firstMember[chain],
                        bundles.firstMember[chain + 1]));
    return sorted(members, Comparator.comparingInt(node -> chains.step[node]));
  }

  /**
   * Orders a block's chains line by line. The shortest line through its first chain comes first.
   * Its operands then stay, and each later line adds only its own.
   */
  private int[] inLines(int[] block) {
    Map<Integer, Integer> readers = new HashMap<>();
    for (int chain : block) {
      inputs(chain).forEach(input -> readers.merge(input, 1, Integer::sum));
    }
    int along =
        inputs(block[0])
            .filter(input -> readers.getOrDefault(input, 0) > 1)
            .boxed()
            .min(Comparator.comparingInt(input -> readers.getOrDefault(input, 0)))
            .orElse(-1);
    for (int chain : block) {
      if (inputs(chain).anyMatch(input -> input == along)) {
        inputs(chain).forEach(readers::remove);
      }
    }
    Map<Integer, Integer> line = new HashMap<>();
    for (int chain : block) {
      line.put(
          chain,
          inputs(chain).filter(input -> readers.getOrDefault(input, 0) > 1).min().orElse(-1));
    }
    return sorted(Arrays.stream(block), Comparator.comparingInt(c -> line.getOrDefault(c, -1)));
  }

  private IntStream inputs(int chain) {
    return Arrays.stream(bundles.inputs, bundles.firstInput[chain], bundles.firstInput[chain + 1]);
  }
}
