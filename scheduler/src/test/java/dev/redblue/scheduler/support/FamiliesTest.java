package dev.redblue.scheduler.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.redblue.scheduler.Cost;
import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.Machine;
import dev.redblue.scheduler.Problem;
import dev.redblue.scheduler.Rules;
import dev.redblue.scheduler.Schedulers;
import dev.redblue.scheduler.SearchOptions;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The costs that the paper derives, reached on graphs whose nodes are renumbered at random. */
class FamiliesTest {
  private static final int G = 2;
  private static final int D = 6;
  private static final int M = 60;

  private static Cost cost(String scheduler, Graph graph, int shades, long memory) {
    Machine machine = new Machine(shades, memory, G, 0);
    Problem problem = new Problem(CommonGraphs.shuffled(graph, 1), machine, Rules.PAPER);
    return Schedulers.solve(scheduler, problem, SearchOptions.DEFAULT.withSteps(150_000)).cost();
  }

  /** The paper leaves out the constant cost of starting, so two lengths are compared. */
  private static double slope(
      String scheduler, IntFunction<Graph> family, int shades, long memory) {
    double longer = cost(scheduler, family.apply(2 * M), shades, memory).total();
    return (longer - cost(scheduler, family.apply(M), shades, memory).total()) / M;
  }

  private static void assertAbout(double actual, double paper) {
    assertThat(actual).isBetween(0.9 * paper, 1.1 * paper);
  }

  @Test
  void theTreeOfFigureOneNeedsSixTransfersWithThreePebbles() {
    assertThat(cost("auto", PaperGraphs.tree(2, 3), 1, 3).total()).isEqualTo(15 + 6 * G);
    assertThat(cost("auto", PaperGraphs.tree(2, 3), 2, 3).total()).isEqualTo(8 + 4 * G);
  }

  @Test
  void aZipperWithoutChainsIsHeldOrRecomputed() {
    Graph zipper = PaperGraphs.zipper(D, M, 0);
    assertThat(cost("auto", zipper, 1, 2 * D + 2).total()).isEqualTo(zipper.nodes());
    assertAbout(slope("auto", length -> PaperGraphs.zipper(D, length, 0), 1, D + 2), D + 1);
  }

  @Test
  void aSecondShadeSpeedsUpAZipperWithChainsMoreThanTwice() {
    IntFunction<Graph> zipper = length -> PaperGraphs.zipper(D, length, 2 * G);
    assertAbout(slope("auto", zipper, 1, D + 2), D * G + 1);
    assertAbout(slope("auto", zipper, 2, D + 2), 2 * G + 1);
  }

  @Test
  void greedyFallsIntoTheFirstTrap() {
    IntFunction<Graph> trap = length -> PaperGraphs.firstGreedyTrap(2 * D, length, 2 * G);
    assertAbout(slope("greedy", trap, 2, 2 * D + 2), 2 * D * G + 1);
    assertThat(slope("auto", trap, 2, 2 * D + 2)).isLessThan(1.1 * 2 * (2 * G + 1));
  }

  @Test
  void greedyFallsIntoTheSecondTrap() {
    Graph trap = PaperGraphs.secondGreedyTrap(M);
    assertAbout(cost("auto", trap, 2, 6 * M).total(), 3 * M + 2 * G);
    assertAbout(cost("greedy", trap, 2, 6 * M).total(), 3 * M + 2 * M * G);
    assertAbout(cost("greedy-fraction", trap, 2, 6 * M).total(), 3 * M + 2 * M * G);
  }

  @Test
  void theChainsMeetTheTransferredBound() {
    assertAbout(slope("auto", m -> PaperGraphs.ioChains(3, m), 3, 3), 2 + 2 * G);
  }

  @Test
  void splittingMemoryAmongShadesMakesSubgroupsTravel() {
    int degree = 24;
    IntFunction<Graph> family = length -> PaperGraphs.subgroups(2, degree, length);
    assertThat(slope("auto", family, 1, 2L * (degree + 2))).isEqualTo(1);
    // The paper loads half the inputs of each node; these sources can also be computed again.
    assertThat(slope("auto", family, 2, degree + 2))
        .isBetween(degree / 4.0, degree / 2.0 * G + 2 * G + 1);
  }

  @Test
  void twoNodesOfACycleShareAtMostOneSubgroup() {
    Graph graph = PaperGraphs.subgroups(3, 3, 9);
    List<Set<Integer>> subgroups =
        IntStream.range(9, 18)
            .mapToObj(
                node ->
                    IntStream.range(0, graph.inDegree(node))
                        .map(i -> graph.input(node, i))
                        .filter(input -> input < 9)
                        .boxed()
                        .collect(Collectors.toSet()))
            .toList();
    for (int one = 0; one < 9; one++) {
      assertThat(subgroups.get(one)).hasSize(3);
      for (int other = 0; other < one; other++) {
        assertThat(subgroups.get(one).stream().filter(subgroups.get(other)::contains))
            .hasSizeLessThan(2);
      }
    }
  }

  @Test
  void oneSparePebbleClimbsATower() {
    Graph tower = PaperGraphs.towers(1, 4, 4, 4, 3);
    assertThat(cost("exact", tower, 1, 5).total()).isEqualTo(tower.nodes());
    assertThat(cost("exact", tower, 1, 4).total()).isGreaterThan(tower.nodes());
  }

  @Test
  void theUsualFamiliesHaveTheirSizes() {
    assertThat(
            List.of(
                CommonGraphs.butterfly(8),
                CommonGraphs.matrixProduct(3),
                CommonGraphs.stencil(3, 2, 2),
                CommonGraphs.pyramid(4),
                CommonGraphs.layered(5, 3, 4, 0)))
        .extracting(graph -> graph.nodes() + "/" + graph.edges())
        .containsExactly("32/48", "45/72", "27/66", "10/12", "20/60");
  }

  @Test
  void refusesAHugeGraphBeforeMakingIt() {
    assertThatThrownBy(() -> CommonGraphs.matrixProduct(Integer.MAX_VALUE))
        .isInstanceOf(InputException.class);
    assertThatThrownBy(() -> PaperGraphs.tree(9, 99_999)).isInstanceOf(InputException.class);
  }
}
