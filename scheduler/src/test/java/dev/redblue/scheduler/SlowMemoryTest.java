package dev.redblue.scheduler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.redblue.scheduler.support.CommonGraphs;
import java.util.ArrayDeque;
import java.util.Queue;
import org.junit.jupiter.api.Test;

class SlowMemoryTest {
  private static final int SIZE = 1000;
  private static final SearchOptions SHORT = SearchOptions.DEFAULT.withSteps(20_000);

  /** Large values that all read one tiny node, summed by a tree. */
  private static Problem loaders(int count, Rules rules) {
    Graph.Builder graph = Graph.builder();
    int tiny = graph.addNode();
    Queue<Integer> open = new ArrayDeque<>();
    while (open.size() < count) {
      int loader = graph.addNode(8 * SIZE, SIZE, SIZE);
      graph.addEdge(tiny, loader);
      open.add(loader);
    }
    while (open.size() > 1) {
      int sum = graph.addNode(8 * SIZE, SIZE, SIZE);
      graph.addEdge(open.remove(), sum).addEdge(open.remove(), sum);
      open.add(sum);
    }
    return new Problem(graph.build(), new Machine(2, 4 * SIZE, 5, 500), rules);
  }

  private static long peak(Problem problem, String name, SearchOptions options) {
    Strategy strategy = Schedulers.solve(name, problem, options).strategy();
    return Checker.slowMemoryPeak(problem.graph(), strategy);
  }

  @Test
  void aValueStaysFromItsSaveToItsLastLoad() {
    // The source stays, and each later value overlaps only with its neighbour.
    Problem chain = new Problem(CommonGraphs.chain(9), new Machine(1, 2, 1, 0), Rules.WORKLOAD);
    assertThat(peak(chain, "baseline", SHORT)).isEqualTo(2);
    assertThat(peak(chain, "auto", SHORT)).isEqualTo(2);
    Problem pyramid = new Problem(CommonGraphs.pyramid(5), new Machine(1, 9, 1, 0), Rules.PAPER);
    assertThat(peak(pyramid, "auto", SHORT)).isZero();
    assertThat(peak(pyramid, "baseline", SHORT)).isBetween(5L, 7L);
  }

  @Test
  void valuesMadeFromATinyOneDoNotPileUp() {
    for (Rules rules : new Rules[] {Rules.PAPER, Rules.WORKLOAD}) {
      assertThat(peak(loaders(2048, rules), "auto", SHORT)).isLessThan(140 * SIZE);
    }
  }

  @Test
  void meetsABoundOrNamesTheLeastThatItFound() {
    Problem problem = loaders(256, Rules.WORKLOAD);
    assertThat(peak(problem, "auto", SHORT.withSlowMemory(12 * SIZE))).isLessThan(12 * SIZE);

    for (String name : Schedulers.names()) {
      SlowMemoryException refusal =
          catchThrowableOfType(
              SlowMemoryException.class, () -> peak(problem, name, SHORT.withSlowMemory(SIZE)));
      assertThat(refusal).hasMessageContaining("the least is " + refusal.least());
      assertThat(Checker.slowMemoryPeak(problem.graph(), refusal.leanest()))
          .isEqualTo(refusal.least());
      assertThat(peak(problem, name, SHORT.withSlowMemory(refusal.least())))
          .isLessThanOrEqualTo(refusal.least());
    }
  }

  @Test
  void noSchedulerExceedsABoundInSilence() {
    for (int seed = 0; seed < 150; seed++) {
      Problem problem = RandomProblems.of(seed, seed % 2 == 0 ? 5 : 40, 3);
      String name = seed % 2 == 0 ? "exact" : "auto";
      SearchOptions options = SearchOptions.DEFAULT.withSteps(500);
      long bound = Math.max(0, peak(problem, name, options) - 1);
      try {
        assertThat(peak(problem, name, options.withSlowMemory(bound))).isLessThanOrEqualTo(bound);
      } catch (SlowMemoryException refusal) {
        assertThat(refusal.least()).isGreaterThan(bound);
      }
    }
  }
}
