package dev.redblue.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.Rules;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Inputs that stay in slow memory, and state that is carried from run to run. */
class ResidentTest {
  private static final Transfer NONE = (_, _, _) -> {};

  private final RedBlue runtime = RedBlue.open();
  private final TaskGraph graph = new TaskGraph();
  private final Node step = graph.input("step", 1).resident();
  private final Node sum = graph.input("sum", 1);
  private final Node next =
      graph.node("next", 1, (in, out) -> out.set(0, in.get(0, 0) + in.get(1, 0)), sum, step);
  private final Node before = graph.slice("before", sum, 0, 1);

  @BeforeEach
  void carry() {
    graph.carry(next, sum);
  }

  @AfterEach
  void close() {
    runtime.close();
  }

  @ParameterizedTest
  @EnumSource(Sync.class)
  void randomStateEqualsASerialEvaluationUnderErraticStrategiesAndFailures(Sync sync) {
    for (int seed = 0; seed < 150; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      RandomState state = new RandomState(random);
      PlanOptions options =
          Plans.greedy(
                  random.nextInt(1, 5), state.graph.leastFastMemory() + 64L * random.nextInt(20))
              .withSync(sync)
              .withSending(Rules.Sending.values()[random.nextInt(2)]);
      if (seed % 4 > 0) {
        options = options.withScheduler(problem -> ErraticScheduler.schedule(problem, random));
      }
      try (Plan plan = runtime.plan(state.graph, options)) {
        plan.load(state.feed());
        for (int run = 0; run < 8; run++) {
          state.changeInputs(plan);
          if (random.nextInt(3) == 0) {
            state.failNextRun();
            assertThatThrownBy(() -> plan.run(state.feed(), NONE)).isInstanceOf(RunException.class);
            assertThat(state.residentsOf(plan))
                .as("seed %d", seed)
                .isDeepEqualTo(state.residents());
          }
          double[][] found = new double[state.graph.size()][];
          if (random.nextBoolean()) {
            plan.run(state.feed(), state.drain(found));
          } else {
            plan.load(state.feed());
            plan.run();
            plan.read(state.drain(found));
          }
          assertThat(found).as("seed %d", seed).isDeepEqualTo(state.advance());
          assertThat(state.residentsOf(plan)).as("seed %d", seed).isDeepEqualTo(state.residents());
        }
      }
    }
  }

  @Test
  void residentsAreAskedForOnlyWhileTheyAreLacking() {
    Plan plan = runtime.plan(graph, Plans.greedy(2, 4096));

    assertThatThrownBy(() -> plan.run(Map.of(sum, new double[] {0})))
        .isInstanceOf(InputException.class)
        .hasMessage("input step has no value");
    assertThat(plan.run(Map.of(sum, new double[] {1}, step, new double[] {2})).get(before))
        .containsExactly(1);
    Outputs outputs = plan.run(Map.of());
    assertThat(outputs.get(before)).containsExactly(3);
    assertThatThrownBy(() -> outputs.get(next))
        .hasMessageContaining("neither carried nor resident");
  }

  @Test
  void aGraphOfResidentsAloneRunsOnceTheyAreLoaded() {
    Plan plan = runtime.plan(graph, Plans.greedy(2, 4096));
    assertThatThrownBy(() -> sumOf(plan)).hasMessageContaining("no inputs yet");
    assertThatThrownBy(plan::run).hasMessageContaining("no inputs yet");

    plan.load(constant(2), List.of(sum, step));
    plan.run();
    plan.run(NONE, NONE);
    plan.load(constant(10), List.of(step));
    plan.run();

    assertThat(sumOf(plan)).isEqualTo(2 + 2 + 2 + 10);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aDrainThatFailsLeavesTheStateAsItWas(boolean inFile, @TempDir Path folder) {
    PlanOptions options = Plans.greedy(2, 4096);
    try (Plan plan =
        runtime.plan(graph, inFile ? options.withStoreFile(folder.resolve("s")) : options)) {
      plan.run(constant(1), NONE);
      Transfer failing =
          (_, _, _) -> {
            throw new IllegalStateException("full");
          };

      assertThatThrownBy(() -> plan.run(NONE, failing)).isInstanceOf(RunException.class);
      assertThat(sumOf(plan)).isEqualTo(2);
      plan.run(NONE, NONE);
      assertThat(sumOf(plan)).isEqualTo(3);
    }
  }

  @Test
  void calibrationTimesKernelsOnTheSampleAndNotOnItsSuccessors() {
    Set<Double> seen = ConcurrentHashMap.newKeySet();
    graph.node("watch", 0, (in, _) -> seen.add(in.get(0, 0)), sum);

    runtime.plan(graph, Plans.greedy(1, 4096)).calibrate(constant(1));

    assertThat(seen).containsExactly(1.0);
  }

  @Test
  void mistakesAreRefusedByName(@TempDir Path folder) {
    Node stranger = new TaskGraph().input("stranger", 1).resident();
    Plan plan = runtime.plan(graph, Plans.greedy(1, 4096));
    PlanOptions checkpoints =
        Plans.greedy(1, 4096).withStoreFile(folder.resolve("s")).withCheckpoints(2);

    refuses(() -> plan.load(NONE, List.of(next)), "node next is no resident input");
    refuses(() -> plan.read(NONE, List.of(stranger)), "node stranger is no resident input");
    refuses(() -> runtime.plan(graph, checkpoints), "cannot take checkpoints");
    refuses(next::resident, "node next is computed");
    refuses(() -> graph.carry(before, stranger), "not both of this graph");
    refuses(() -> graph.carry(step, sum), "node step cannot be carried to sum");
    refuses(() -> graph.carry(before, graph.input("long", 2)), "an input of its length");
    refuses(() -> graph.carry(before, sum), "carried already");
    refuses(() -> graph.carry(next, step), "carried already");
    graph.slice("reader", next, 0, 1);
    refuses(
        () -> runtime.plan(graph, Plans.greedy(1, 4096)),
        "node next is carried, but other nodes read it");
  }

  private static void refuses(Runnable call, String message) {
    assertThatThrownBy(call::run).isInstanceOf(InputException.class).hasMessageContaining(message);
  }

  private static Transfer constant(double value) {
    return (_, memory, offset) -> memory[offset] = value;
  }

  private double sumOf(Plan plan) {
    double[] found = new double[1];
    plan.read((_, memory, offset) -> found[0] = memory[offset], List.of(sum));
    return found[0];
  }
}
