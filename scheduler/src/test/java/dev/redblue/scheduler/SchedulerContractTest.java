package dev.redblue.scheduler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What every scheduler promises. */
class SchedulerContractTest {
  private static final SearchOptions BRIEF = SearchOptions.DEFAULT.withSteps(1500);

  static List<String> names() {
    return Schedulers.names();
  }

  private static Solution solve(String name, Problem problem) {
    Solution solution = Schedulers.solve(name, problem, BRIEF);
    Strategy strategy = solution.strategy();
    assertThat(strategy.machine()).isEqualTo(problem.machine());
    assertThat(strategy.rules()).isEqualTo(problem.rules());
    assertThat(Checker.check(problem.graph(), strategy)).isEqualTo(solution.cost());
    assertThat(solution.cost().total()).isGreaterThanOrEqualTo(Bounds.onCost(problem));
    return solution;
  }

  @ParameterizedTest
  @MethodSource("names")
  void solvesRandomProblems(String name) {
    boolean exact = name.equals("exact");
    for (int seed = 0; seed < (exact ? 40 : 250); seed++) {
      solve(name, RandomProblems.of(seed, exact ? 8 : 60, 6));
    }
  }

  @ParameterizedTest
  @MethodSource("names")
  void solvesGraphsWithoutEdges(String name) {
    for (int nodes : new int[] {0, 1, 5}) {
      for (long weight : new long[] {0, 1}) {
        Graph.Builder graph = Graph.builder();
        while (graph.nodes() < nodes) {
          graph.addNode(weight, weight, weight);
        }
        Machine machine = new Machine(1, weight, 2, 0);
        Problem loaded = new Problem(graph.build(), machine, Rules.WORKLOAD);
        assertThat(solve(name, loaded).cost().total()).isZero();
        Problem computed = new Problem(graph.build(), machine, Rules.PAPER);
        assertThat(solve(name, computed).cost().work()).isEqualTo((double) (nodes * weight));
      }
    }
  }

  @ParameterizedTest
  @MethodSource("names")
  void doesNotOverflowAtTheLimits(String name) {
    long weight = Limits.TOTAL_WEIGHT / 8;
    Graph.Builder graph = Graph.builder();
    for (int node = 0; node < 8; node++) {
      graph.addNode(weight, weight, weight);
      for (int input = Math.max(0, node - 3); input < node - 1; input++) {
        graph.addEdge(input, node);
      }
    }
    for (long memory : new long[] {3 * weight, Long.MAX_VALUE}) {
      Machine machine = new Machine(3, memory, Limits.UNIT_COST, Limits.UNIT_COST);
      Solution solution = solve(name, new Problem(graph.build(), machine, Rules.WORKLOAD));
      assertThat(solution.cost().total())
          .isFinite()
          .isGreaterThan(Limits.UNIT_COST * (double) weight);
    }
  }

  @Test
  void listsTheNamesWhenOneIsUnknown() {
    assertThatThrownBy(() -> Schedulers.named("best", BRIEF))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("'best'", "auto, exact, greedy");
  }
}
