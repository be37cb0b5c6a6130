package dev.redblue.scheduler;

import static org.assertj.core.api.Assertions.assertThat;

import dev.redblue.scheduler.support.CommonGraphs;
import dev.redblue.scheduler.support.PaperGraphs;
import java.util.List;
import org.junit.jupiter.api.Test;

/** That no bound exceeds an optimum is tested with the exact scheduler. */
class BoundsTest {
  private static Bounds bounds(Graph graph, int shades, long memory, Rules rules) {
    return Bounds.of(new Problem(graph, new Machine(shades, memory, 1, 10), rules));
  }

  @Test
  void addsWorkTransfersAndBarriers() {
    Bounds pyramid = bounds(CommonGraphs.pyramid(9), 2, 3, Rules.WORKLOAD);
    assertThat(pyramid).isEqualTo(new Bounds(18, 8, 5 + 1, 30));
    assertThat(pyramid.total()).isEqualTo(54);
    assertThat(bounds(CommonGraphs.chain(7), 2, 2, Rules.PAPER)).isEqualTo(new Bounds(4, 7, 0, 10));
  }

  @Test
  void transfersTheBoundOfTheMatrixProductToKShades() {
    Graph product = CommonGraphs.shuffled(CommonGraphs.matrixProduct(16), 1);
    double loads = 2 * 16 * 16 * 16 / 4.0 - 2 * 16 - 16 * 16;
    assertThat(bounds(product, 2, 8, Rules.WORKLOAD).transfers()).isEqualTo((loads + 16 * 16) / 2);
    assertThat(bounds(product, 2, 8, Rules.PAPER).transfers()).isZero();
  }

  @Test
  void boundsTheReloadsOfAButterflyButNotOfItsLookalike() {
    Graph butterfly = CommonGraphs.shuffled(CommonGraphs.butterfly(256), 1);
    assertThat(bounds(butterfly, 1, 3, Rules.WORKLOAD).transfers()).isGreaterThan(2 * 256);
    Graph.Builder pairs = Graph.builder();
    while (pairs.nodes() < butterfly.nodes()) {
      int node = pairs.addNode();
      if (node >= 256) {
        pairs.addEdge(node - 256, node).addEdge((node - 256) ^ 1, node);
      }
    }
    assertThat(bounds(pairs.build(), 1, 3, Rules.WORKLOAD).transfers()).isEqualTo(2 * 256);
  }

  @Test
  void aGraphThatMixesAllOfItsSourcesAgainAndAgainReloadsThem() {
    Graph.Builder graph = Graph.builder();
    while (graph.nodes() < 20) {
      graph.addNode();
    }
    // Ten sweeps of a chain over twenty sources, of which fast memory keeps at most four.
    for (int step = 0; step < 200; step++) {
      int node = graph.addNode();
      graph.addEdge(step % 20, node).addEdge(node - 1, node);
    }
    assertThat(bounds(graph.build(), 1, 4, Rules.WORKLOAD).transfers()).isBetween(150.0, 200.0);
  }

  @Test
  void sharingAReductionTakesABarrier() {
    Problem tree = new Problem(PaperGraphs.tree(2, 5), new Machine(2, 99, 1, 10), Rules.PAPER);
    // Half of the 62 nodes below the root, a save, a barrier and a load, the root and a barrier.
    assertThat(Bounds.onCost(tree)).isEqualTo(31 + 12 + 1 + 10);
  }

  @Test
  void doesNotTakeRepeatedTermsForAProduct() {
    Graph.Builder graph = Graph.builder();
    int a = graph.addNode();
    int b = graph.addNode();
    while (graph.nodes() < 500) {
      int term = graph.addNode();
      graph.addEdge(a, term).addEdge(b, term).addEdge(term - 1, term);
    }
    assertThat(bounds(graph.build(), 1, 4, Rules.WORKLOAD).transfers()).isEqualTo(3);
  }

  @Test
  void staysBelowTheTransfersOfGoodStrategies() {
    for (Graph graph : List.of(CommonGraphs.matrixProduct(8), CommonGraphs.butterfly(64))) {
      for (int shades = 1; shades <= 2; shades++) {
        Problem problem = new Problem(graph, new Machine(shades, 9 / shades, 1, 0), Rules.WORKLOAD);
        Cost cost =
            Schedulers.solve("auto", problem, SearchOptions.DEFAULT.withSteps(30_000)).cost();
        assertThat(Bounds.of(problem).transfers()).isLessThan(cost.save() + cost.load());
      }
    }
  }
}
