package dev.redblue.scheduler;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What every scheduler promises. */
class SchedulerContractTest {
  static Stream<Named<Scheduler>> schedulers() {
    return Stream.of(
        Named.of("baseline", Schedulers.baseline()),
        Named.of("greedy", Schedulers.greedy()),
        Named.of("greedy-fraction", Schedulers.greedyByFraction()));
  }

  @ParameterizedTest
  @MethodSource("schedulers")
  void solvesRandomProblems(Scheduler scheduler) {
    for (int seed = 0; seed < 1000; seed++) {
      Problem problem = RandomProblems.of(seed, 60, 6);
      Strategy strategy = scheduler.schedule(problem);
      assertThat(strategy.machine()).isEqualTo(problem.machine());
      assertThat(strategy.rules()).isEqualTo(problem.rules());
      assertThat(Checker.check(problem.graph(), strategy).surplus()).isNotNegative();
    }
  }
}
