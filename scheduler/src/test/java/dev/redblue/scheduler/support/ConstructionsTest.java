package dev.redblue.scheduler.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.redblue.scheduler.Checker;
import dev.redblue.scheduler.Cost;
import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.Problem;
import dev.redblue.scheduler.Rules;
import dev.redblue.scheduler.Schedulers;
import dev.redblue.scheduler.SearchOptions;
import dev.redblue.scheduler.Solution;
import dev.redblue.scheduler.support.Construction.Claim;
import dev.redblue.scheduler.support.UndirectedGraph.Edge;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The paper's claims about its reductions and trade-offs, by its strategies and by search. */
class ConstructionsTest {
  private static Solution solve(String name, Construction made, int claim, long steps) {
    Graph graph = CommonGraphs.shuffled(made.graph(), 1);
    Problem problem = new Problem(graph, made.claims().get(claim).machine(), Rules.PAPER);
    return Schedulers.solve(name, problem, SearchOptions.DEFAULT.withSteps(steps));
  }

  private static double optimum(Construction made, int claim) {
    return made.claims().get(claim).optimum().orElseThrow();
  }

  /** A largest independent set as bits, by trying all. */
  private static int independentSet(UndirectedGraph graph) {
    return IntStream.range(0, 1 << graph.vertices())
        .filter(
            set ->
                graph.edges().stream().allMatch(e -> (set >> e.low() & set >> e.high() & 1) == 0))
        .boxed()
        .max(Comparator.comparingInt(Integer::bitCount))
        .orElseThrow();
  }

  @Test
  void findsTheLargestIndependentSet() {
    for (int seed = 0; seed < 60; seed++) {
      UndirectedGraph graph =
          seed % 2 == 0
              ? UndirectedGraph.cubic(12, seed)
              : UndirectedGraph.random(11, seed / 2 + 9, seed);
      assertThat(IndependentSets.largest(graph, false))
          .hasValue(Integer.bitCount(independentSet(graph)));
    }
  }

  @Test
  void thePapersOrderOfGroupsCostsTheOptimumOfVertexCover() {
    UndirectedGraph cubic = UndirectedGraph.cubic(10, 3);
    Construction made = HardnessReductions.vertexCover(cubic, 5, 4, 2);
    int first = (5 + 4) * 5 + 3 * 8;
    int second = 2 * 5 + 1;
    int independent = independentSet(cubic);
    IntStream.Builder order = IntStream.builder();
    for (int turn = 0; turn < 3; turn++) {
      for (int vertex = 0; vertex < 10; vertex++) {
        boolean alone = (independent >> vertex & 1) != 0;
        if (alone == (turn == 1) && turn < 2) {
          IntStream.range(vertex * first, (vertex + 1) * first).forEach(order);
        }
        if (alone == (turn == 1) && turn > 0) {
          int from = 10 * first + vertex * second;
          IntStream.range(from, from + second).forEach(order);
        }
      }
    }

    assertThat(made.graph().nodes()).isEqualTo(10 * (first + second));
    assertThat(Orders.cost(made, order.build().toArray()).total()).isEqualTo(optimum(made, 0));
  }

  @Test
  void autoComesNearTheOptimumOfVertexCover() {
    Construction made = HardnessReductions.vertexCover(UndirectedGraph.cubic(20, 5), 12, 4, 1);
    assertThat(solve("auto", made, 0, 20_000).cost().total())
        .isBetween(optimum(made, 0), 1.1 * optimum(made, 0));
  }

  @Test
  void theTowersNeedNoIoJustForTheVerticesOfAClique() {
    UndirectedGraph paw =
        UndirectedGraph.of(4, List.of(Edge.of(0, 1), Edge.of(0, 2), Edge.of(1, 2), Edge.of(2, 3)));
    Construction made = HardnessReductions.clique(paw, 3, 1);
    for (int left = 0; left < 4; left++) {
      Cost cost = Orders.cost(made, Orders.ofTowers(made, paw, 0b1111 ^ (1 << left)));
      assertThat(cost.total() == optimum(made, 0)).isEqualTo(left == 3);
    }
    UndirectedGraph square =
        UndirectedGraph.of(4, List.of(Edge.of(0, 1), Edge.of(1, 2), Edge.of(2, 3), Edge.of(3, 0)));
    Claim claim = HardnessReductions.clique(square, 3, 1).claims().getFirst();
    assertThat(claim.optimum()).isEmpty();
    assertThat(claim.remark()).contains("no clique");
  }

  @Test
  void twoShadesBeatOneAndFourInTheSameMemory() {
    Construction made = ShadeTradeOffs.nonMonotone(2, 30, 2);
    double two = solve("auto", made, 1, 20_000).cost().total();

    assertThat(solve("auto", made, 0, 0).cost().total()).isEqualTo(optimum(made, 0));
    assertThat(two).isEqualTo(optimum(made, 1)).isLessThan(optimum(made, 0));
    assertThat(solve("auto", made, 2, 20_000).cost().total()).isGreaterThan(1.5 * two);
  }

  @Test
  void aSecondShadeBringsIo() {
    Construction made = ShadeTradeOffs.risingIo(1, 1);
    for (int claim = 0; claim < 2; claim++) {
      Solution best = solve("exact", made, claim, Long.MAX_VALUE - 1);
      assertThat(best.optimal()).isTrue();
      assertThat(best.cost().total()).isEqualTo(optimum(made, claim));
      assertThat(best.cost().save() + best.cost().load()).isEqualTo(2.0 * claim);
    }
  }

  @Test
  void aSecondShadeEndsIo() {
    Construction made = ShadeTradeOffs.fallingIo(2, 12, 1);
    Cost two = Checker.check(made.graph(), Orders.recomputing(made, 2, 12, 1));
    Cost one = solve("auto", made, 0, 20_000).cost();

    assertThat(two.total()).isEqualTo(optimum(made, 1)).isEqualTo(two.work());
    assertThat(solve("auto", made, 1, 0).lowerBound()).isEqualTo(optimum(made, 1));
    assertThat(one.load()).isPositive();
    assertThat(one.total()).isLessThan(2 * two.total());
  }

  @Test
  void readsEdgeListsAndNamesTheirFaults(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("edges.txt");
    Files.writeString(file, "# a triangle\r\na b\r\n\"b\",\"c\"\r\nc\ta\r\nb a\r\n");
    assertThat(EdgeList.read(file).edges())
        .containsExactly(Edge.of(0, 1), Edge.of(1, 2), Edge.of(0, 2));
    assertThatThrownBy(() -> HardnessReductions.vertexCover(EdgeList.read(file), 4, 4, 1))
        .hasMessageContaining("vertex a has degree 2");
    Files.writeString(file, "c path\nc of three\np edge 3 2\ne 1 2\ne 2 3\n");
    assertThat(EdgeList.read(file).names()).containsExactly("1", "2", "3");
    Files.writeString(file, "1 2\n2 3 4\n");
    assertThatThrownBy(() -> EdgeList.read(file)).hasMessageContainingAll("line 2", "two vertices");
  }
}
