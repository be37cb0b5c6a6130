package dev.redblue.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.redblue.scheduler.Checker;
import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.Machine;
import dev.redblue.scheduler.Rules;
import dev.redblue.scheduler.Scheduler;
import dev.redblue.scheduler.Schedulers;
import dev.redblue.scheduler.Strategy;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The choice among candidates, and what a plan keeps of its graph and its strategy. */
class CandidatesTest {
  private static final PlanOptions BY_COST = PlanOptions.defaults().withCosts(3, 7);

  private final RedBlue runtime = RedBlue.open();

  @AfterEach
  void close() {
    runtime.close();
  }

  @ParameterizedTest
  @EnumSource(Sync.class)
  void theCheapestWinsWithoutMeasuringAndEqualsASerialEvaluation(Sync sync, @TempDir Path folder) {
    RedBlue fresh = RedBlue.open(Settings.defaults().withProfile(folder.resolve("profile")));
    for (int seed = 0; seed < 40; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      PlanOptions options =
          BY_COST
              .withShades(random.nextInt(1, 5))
              .withSync(sync)
              .withSending(Rules.Sending.values()[seed % 2]);
      Map<TaskGraph, RandomTasks> tasks = new HashMap<>();
      List<Candidate> candidates = new ArrayList<>();
      List<Double> costs = new ArrayList<>();
      for (int i = 0; i < 4; i++) {
        RandomTasks own = new RandomTasks(random, 20, 60, false);
        tasks.put(own.graph, own);
        Scheduler erratic =
            problem -> {
              Strategy strategy = ErraticScheduler.schedule(problem, random);
              costs.add(Checker.check(problem.graph(), strategy).total());
              return strategy;
            };
        candidates.add(new Candidate(own.graph, erratic, own.graph.leastFastMemory()));
      }
      try (Plan plan = fresh.planFastest(_ -> candidates, options)) {
        RandomTasks chosen = tasks.get(plan.taskGraph());
        plan.load(chosen.feed());
        plan.run();

        assertThat(chosen.read(plan)).isDeepEqualTo(chosen.expected());
        assertThat(plan.cost()).isEqualTo(Checker.check(plan.graph(), plan.strategy()));
        assertThat(costs).hasSize(4).allMatch(cost -> cost >= 0.98 * plan.cost().total());
      }
    }
    fresh.close();
    assertThat(fresh.calibration().times()).isEmpty();
  }

  @Test
  void predictedTimeDecidesWithoutGivenCosts() {
    List<Candidate> candidates = List.of(one(8, 1_000_000_000), one(8, 1000), one(8, 50_000_000));
    Plan plan = runtime.planFastest(_ -> candidates, PlanOptions.defaults().withShades(1));
    Prediction prediction = plan.prediction();
    Machine measured =
        new Machine(1, plan.strategy().machine().memory(), prediction.g(), prediction.latency());

    assertThat(plan.taskGraph()).isSameAs(candidates.get(1).graph());
    assertThat(prediction.cost())
        .isEqualTo(Checker.check(plan.graph(), plan.strategy().on(measured)));
  }

  @Test
  void oneShadeIsTakenWhereItsCandidateCostsLess() {
    Candidate alone = one(8, 10);
    Candidate shared = one(8, 1000);

    Plan plan = runtime.planFastest(shades -> List.of(shades == 1 ? alone : shared), BY_COST);

    assertThat(plan.taskGraph()).isSameAs(alone.graph());
    assertThat(plan.strategy().machine().shades()).isEqualTo(1);
  }

  @Test
  void candidatesThatDoNotFitArePassedOver() {
    List<Candidate> candidates = List.of(one(64, 1), one(16, 1000), one(32, 1));

    assertThat(runtime.planFastest(_ -> candidates, BY_COST.withFastMemory(128)).taskGraph())
        .isSameAs(candidates.get(1).graph());
    assertThatThrownBy(() -> runtime.planFastest(_ -> candidates, BY_COST.withFastMemory(64)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("need 128, the least that works");
    assertThatThrownBy(() -> runtime.planFastest(_ -> List.of(), BY_COST.withShades(3)))
        .isInstanceOf(InputException.class)
        .hasMessage("there is no candidate to plan for k = 3");
  }

  @Test
  void aResumedPlanTakesTheCandidateOfItsStore(@TempDir Path folder) {
    Candidate slow = one(8, 1000);
    PlanOptions options =
        BY_COST.withShades(1).withStoreFile(folder.resolve("s")).withCheckpoints(1);
    try (Plan plan = runtime.planFastest(_ -> List.of(slow), options)) {
      plan.run();
    }

    try (Plan plan =
        runtime.planFastest(_ -> List.of(one(16, 1), slow), options.withResume(true))) {
      assertThat(plan.taskGraph()).isSameAs(slow.graph());
    }
  }

  @Test
  void aGraphIsFrozenOnceUntilItChanges() {
    TaskGraph graph = one(8, 5).graph();
    PlanOptions options = Plans.greedy(1, 4096);
    Plan first = runtime.plan(graph, options);
    assertThat(runtime.plan(graph, options).graph()).isSameAs(first.graph());

    Node node = graph.nodes().getFirst().work(6);
    assertThat(runtime.plan(graph, options).graph().work(0)).isEqualTo(6);
    node.computeOnce();
    assertThat(runtime.plan(graph, options).graph().computedOnce(0)).isTrue();
    graph.slice("part", node, 0, 1);
    assertThat(runtime.plan(graph, options).graph().nodes()).isEqualTo(2);
    assertThat(graph.version("2").freeze().version()).isEqualTo("2");
    assertThat(first.graph().work(0)).isEqualTo(5);
  }

  @Test
  void aNodesKernelRunsOnAFrameOfTheUsersOwn() {
    record Own(double[] memory, int inputs, int output, int outputLength, int scratch)
        implements Frame {
      @Override
      public int input(int index) {
        return 2 * index;
      }

      @Override
      public int inputLength(int index) {
        return 2;
      }
    }
    TaskGraph graph = new TaskGraph();
    Node x = graph.input("x", 2);
    Node y = graph.node("y", 1, (in, out) -> out.set(0, in.get(0, 1) * in.get(1, 0)), x, x);
    double[] memory = {2, 3, 5, 7, -1};

    y.kernel().orElseThrow().compute(new Own(memory, 2, 4, 1, 0));

    assertThat(memory).containsExactly(2, 3, 5, 7, 15);
    assertThat(y.inputs()).containsExactly(x, x);
    assertThat(x.kernel()).isEmpty();
  }

  private static Candidate one(int length, long work) {
    TaskGraph graph = new TaskGraph();
    graph.node("only", length, (_, _) -> {}).work(work);
    return new Candidate(graph, Schedulers.greedy(), 4096);
  }
}
