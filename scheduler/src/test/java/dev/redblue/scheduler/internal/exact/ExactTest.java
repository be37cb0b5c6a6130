package dev.redblue.scheduler.internal.exact;

import static org.assertj.core.api.Assertions.assertThat;

import dev.redblue.scheduler.Bounds;
import dev.redblue.scheduler.Cost;
import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.Machine;
import dev.redblue.scheduler.Problem;
import dev.redblue.scheduler.RandomProblems;
import dev.redblue.scheduler.Rules;
import dev.redblue.scheduler.Schedulers;
import dev.redblue.scheduler.SearchOptions;
import dev.redblue.scheduler.Solution;
import dev.redblue.scheduler.internal.Deadline;
import dev.redblue.scheduler.internal.Incumbent;
import dev.redblue.scheduler.support.PaperGraphs;
import org.junit.jupiter.api.Test;

class ExactTest {
  /** Starts from the baseline and a bound of 0, so that the search does all the work. */
  private static Solution unaided(Problem problem, long steps) {
    Incumbent best = new Incumbent(problem, 0, SearchOptions.DEFAULT);
    best.offer(Schedulers.baseline().schedule(problem));
    new AStarSearch(problem, best).run(Deadline.never(), steps);
    return best.solution();
  }

  @Test
  void agreesWithAPlainSearch() {
    for (int seed = 0; seed < 80; seed++) {
      Problem drawn = RandomProblems.of(seed, 4, 1);
      if (drawn.graph().totalWork() > 100) {
        continue; // The plain search would count up to such weights.
      }
      Machine one = drawn.machine();
      Machine two = new Machine(2, one.memory(), one.g(), one.latency());
      Problem problem = new Problem(drawn.graph(), two, drawn.rules().with(Rules.Sending.MEMORY));
      assertThat(unaided(problem, Long.MAX_VALUE).cost().total())
          .as("seed %d", seed)
          .isEqualTo(new PlainSearch(problem).optimum());
    }
  }

  @Test
  void theOptimumLiesBetweenEveryBoundAndEveryStrategy() {
    for (int seed = 0; seed < 200; seed++) {
      Problem problem = RandomProblems.of(seed, 6, 3);
      Solution optimum = unaided(problem, Long.MAX_VALUE);
      Solution found = Schedulers.solve("auto", problem, SearchOptions.DEFAULT.withSteps(1000));
      Bounds bounds = Bounds.of(problem);
      assertThat(optimum.optimal()).isTrue();
      assertThat(optimum.cost().total())
          .as("seed %d", seed)
          .isBetween(Bounds.onCost(problem), found.cost().total());
      Cost cost = optimum.cost();
      assertThat(cost.save() + cost.load() + cost.exchange())
          .isGreaterThanOrEqualTo(bounds.transfers());
      assertThat(optimum.cost().work())
          .isGreaterThanOrEqualTo(Math.max(bounds.evenWork(), bounds.criticalPath()));
      assertThat(optimum.cost().latency()).isGreaterThanOrEqualTo(bounds.barriers());
    }
  }

  /** Narrow layers that read the sources again, where reloads and barriers decide the bound. */
  @Test
  void theBoundsOnReloadsAndOnSharingHoldUnderEveryVariant() {
    int raised = 0;
    int proven = 0;
    for (int seed = 0; seed < Integer.getInteger("bounds.cases", 160); seed++) {
      Problem problem = RandomProblems.layered(seed);
      // A search that is cut short still gives a strategy, which no bound may exceed.
      Solution best = unaided(problem, Long.getLong("bounds.steps", 4000));
      Cost optimum = best.cost();
      proven += best.optimal() ? 1 : 0;
      Bounds parts = Bounds.of(problem);

      assertThat(Bounds.onCost(problem)).as("seed %d", seed).isLessThanOrEqualTo(optimum.total());
      assertThat(parts.transfers())
          .as("seed %d", seed)
          .isLessThanOrEqualTo(optimum.save() + optimum.load() + optimum.exchange());
      raised += Bounds.onCost(problem) > parts.total() ? 1 : 0;
    }
    assertThat(raised).isGreaterThan(10);
    assertThat(proven).isGreaterThan(80);
  }

  @Test
  void claimsNoProofWhenItIsCutShort() {
    Graph tree = PaperGraphs.tree(2, 3);
    Solution solution = unaided(new Problem(tree, new Machine(1, 3, 1, 0), Rules.PAPER), 100);
    assertThat(solution.optimal()).isFalse();
    assertThat(solution.lowerBound()).isBetween(15.0, 21.0);
  }
}
