package dev.redblue.scheduler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.redblue.scheduler.support.CommonGraphs;
import dev.redblue.scheduler.support.PaperGraphs;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AutoTest {
  /** Large enough to be searched in windows. */
  private static final Problem LAYERED =
      new Problem(CommonGraphs.layered(20, 40, 3, 1), new Machine(3, 8, 2, 1), Rules.WORKLOAD);

  private static final SearchOptions LONG = SearchOptions.DEFAULT.withTimeLimit(Duration.ofDays(1));

  private static Solution auto(Problem problem, long steps, long seed) {
    return Schedulers.solve("auto", problem, SearchOptions.DEFAULT.withSteps(steps).withSeed(seed));
  }

  private static List<List<?>> moves(Strategy strategy) {
    return IntStream.range(0, strategy.moves())
        .<List<?>>mapToObj(i -> List.of(strategy.shade(i), strategy.move(i), strategy.node(i)))
        .toList();
  }

  @Test
  void aSeedAndStepsFixTheStrategy() {
    Solution first = auto(LAYERED, 160_000, 1);
    assertThat(first.cost().total()).isLessThan(auto(LAYERED, 0, 1).cost().total());
    assertThat(moves(auto(LAYERED, 160_000, 1).strategy())).isEqualTo(moves(first.strategy()));
    assertThat(moves(auto(LAYERED, 160_000, 2).strategy())).isNotEqualTo(moves(first.strategy()));
  }

  @Test
  void windowsJoinUnderEveryVariant() {
    for (int seed = 0; seed < 10; seed++) {
      Problem problem = RandomProblems.of(seed, 2000, 4);
      Solution solution = auto(problem, 40_000, seed);
      assertThat(Checker.check(problem.graph(), solution.strategy())).isEqualTo(solution.cost());
    }
  }

  @Test
  void neverMakesAGivenStrategyWorse() {
    for (int seed = 0; seed < 60; seed++) {
      Problem problem = RandomProblems.of(seed, 30, 4);
      Strategy start =
          seed % 2 == 0
              ? Schedulers.baseline().schedule(problem)
              : auto(problem, 3000, 0).strategy();
      List<Double> reported = new ArrayList<>();
      SearchOptions options =
          SearchOptions.DEFAULT.withSteps(1000).withStart(start).withProgress(reported::add);
      Solution solution = Schedulers.solve("auto", problem, options);
      assertThat(reported)
          .startsWith(Checker.check(problem.graph(), start).total())
          .endsWith(solution.cost().total())
          .isSortedAccordingTo(Comparator.reverseOrder());
    }
  }

  @Test
  void refusesToImproveAnInvalidStrategy() {
    Strategy empty = Strategy.builder(LAYERED.machine(), LAYERED.rules()).build();
    assertThatThrownBy(() -> Schedulers.solve("auto", LAYERED, LONG.withStart(empty)))
        .isInstanceOf(InvalidStrategyException.class);
  }

  @ParameterizedTest
  @CsvSource({"auto, 1", "auto, 2", "exact, 1"})
  void anInterruptKeepsTheBestSoFar(String name, int afterImprovements) {
    Thread caller = Thread.currentThread();
    List<Double> reported = new ArrayList<>();
    SearchOptions options =
        LONG.withProgress(
            cost -> {
              reported.add(cost);
              if (reported.size() == afterImprovements) {
                caller.interrupt();
              }
            });
    Solution solution = Schedulers.solve(name, LAYERED, options);
    assertThat(Thread.interrupted()).isTrue();
    assertThat(solution.cost().total()).isEqualTo(reported.getLast());
    assertThat(solution.optimal()).isFalse();
  }

  @Test
  void stopsAtTheLowerBound() {
    Problem chain = new Problem(CommonGraphs.chain(1000), new Machine(2, 2, 3, 0), Rules.WORKLOAD);
    Solution solution = Schedulers.solve("auto", chain, LONG);
    assertThat(solution.optimal()).isTrue();
    assertThat(solution.cost().total()).isEqualTo(999 + 2 * 3);
  }

  @Test
  void stopsWhenNothingImproves() {
    Problem tree = new Problem(PaperGraphs.tree(2, 2), new Machine(1, 3, 1, 0), Rules.PAPER);
    assertThat(Schedulers.solve("auto", tree, LONG).cost().total()).isEqualTo(9);
  }

  @Test
  void recomputesOnlyWhatItMay() {
    for (boolean once : new boolean[] {false, true}) {
      Graph.Builder graph = Graph.builder();
      int shared = graph.addNode();
      graph.addEdge(shared, graph.addNode(100, 1, 1)).addEdge(shared, graph.addNode(100, 1, 1));
      Graph built = (once ? graph.computeOnce(shared) : graph).build();
      Solution solution = auto(new Problem(built, new Machine(2, 2, 5, 0), Rules.PAPER), 2000, 0);
      assertThat(solution.cost().total()).isEqualTo(once ? 111 : 101);
    }
  }

  @Test
  void sendsDirectlyWhereThatIsCheaper() {
    Rules direct = Rules.PAPER.with(Rules.Sending.DIRECT);
    Graph tree = PaperGraphs.tree(2, 4);
    Solution solution = auto(new Problem(tree, new Machine(2, 9, 3, 0), direct), 5000, 0);
    assertThat(solution.strategy().count(Move.SEND)).isEqualTo(1);
    assertThat(solution.cost().total()).isEqualTo(15 + 3 + 1);
  }

  @ParameterizedTest
  @CsvSource({
    "auto, true, false, 3",
    "auto, false, false, 4",
    "auto, true, true, 100000",
    "auto, false, true, 100000",
    "greedy, true, true, 3",
    "greedy, false, false, 100000"
  })
  void theSourcesOfAReductionDoNotPileUp(String name, boolean chain, boolean hanging, long values) {
    Rules rules = hanging ? Rules.WORKLOAD : Rules.PAPER;
    Machine machine = new Machine(4, values * 1000, 0.5, 2000);
    Problem problem = new Problem(reduction(chain, hanging), machine, rules);
    Strategy strategy =
        Schedulers.named(name, SearchOptions.DEFAULT.withSteps(20_000)).schedule(problem);
    int waiting = 0;
    int most = 0;
    for (int i = 0; i < strategy.moves(); i++) {
      if (problem.graph().size(strategy.node(i)) > 0) {
        waiting += strategy.move(i) == Move.SAVE ? 1 : strategy.move(i) == Move.LOAD ? -1 : 0;
        most = Math.max(most, waiting);
      }
    }
    assertThat(most).isLessThan(500);
    double share =
        Checker.check(problem.graph(), strategy).work() / (double) problem.graph().totalWork();
    assertThat(share)
        .as("the shades still share the work")
        .isLessThan(name.equals("auto") ? 0.5 : 0.9);
  }

  /** Ten thousand large sources, which may hang off one loaded source of size 0. */
  private static Graph reduction(boolean chain, boolean hanging) {
    Graph.Builder graph = Graph.builder();
    int root = hanging ? graph.addNode(0, 0, 0) : -1;
    ArrayDeque<Integer> open = new ArrayDeque<>();
    while (open.size() < 10_000) {
      open.add(graph.addNode(50_000, 1000, 1000));
      if (hanging) {
        graph.addEdge(root, open.getLast());
      }
    }
    while (open.size() > 1) {
      int sum = graph.addNode(1000, 1000, 1000);
      graph.addEdge(open.remove(), sum).addEdge(open.remove(), sum);
      if (chain) {
        open.addFirst(sum);
      } else {
        open.addLast(sum);
      }
    }
    return graph.build();
  }
}
