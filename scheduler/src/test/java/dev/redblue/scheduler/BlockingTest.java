package dev.redblue.scheduler;

import static org.assertj.core.api.Assertions.assertThat;

import dev.redblue.scheduler.support.CommonGraphs;
import org.junit.jupiter.api.Test;

/** The loads of blocks that fill fast memory, counted by hand, against what the search finds. */
class BlockingTest {
  /** So high that loads decide the cost, and not how evenly the shades work. */
  private static final double G = 8;

  private static int loads(Graph graph, int shades, long memory) {
    Machine machine = new Machine(shades, memory, G, 0);
    Problem problem = new Problem(CommonGraphs.shuffled(graph, 7), machine, Rules.WORKLOAD);
    return Schedulers.solve("auto", problem, SearchOptions.DEFAULT.withSteps(40_000))
        .strategy()
        .count(Move.LOAD);
  }

  @Test
  void findsTheBlocksOfAProduct() {
    // Blocks of 4 x 4 take 16 sums, 5 operands and an output, and load 8 operands for 16 updates.
    assertThat(loads(CommonGraphs.matrixProduct(16), 2, 24)).isLessThan(16 * 16 * 16 / 2 * 6 / 5);
  }

  @Test
  void findsTheBlocksOfAnLuFactorisation() {
    assertThat(loads(CommonGraphs.lu(20), 1, 24)).isLessThan((20 * 20 * 20 / 6 + 20 * 20) * 6 / 5);
  }
}
