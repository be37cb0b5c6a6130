package dev.redblue.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.InvalidStrategyException;
import dev.redblue.scheduler.Rules;
import dev.redblue.scheduler.Strategy;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class LibraryTest {
  private static final PlanOptions QUICK = Plans.greedy(2, 1 << 16);

  @AutoClose private final RedBlue runtime = RedBlue.open();
  private final TaskGraph graph = new TaskGraph();
  private final Node x = graph.input("x", 2);
  private final Node sum =
      graph.node("sum", 1, (in, out) -> out.set(0, in.get(0, 0) + in.get(0, 1)), x);

  private static void refused(ThrowingCallable call, String... words) {
    assertThatThrownBy(call).isInstanceOf(InputException.class).hasMessageContainingAll(words);
  }

  @Test
  void buildingMistakesNameTheNode() {
    refused(() -> graph.input("x", 1), "already", "x");
    refused(() -> graph.input("short", -1), "short");
    refused(() -> new TaskGraph().node("stray", 1, (_, _) -> {}, x), "stray", "not a node of");
    refused(() -> graph.slice("beyond", x, 1, 2), "beyond");
    refused(() -> sum.work(-1), "sum");
  }

  @Test
  void tooLittleMemoryNamesTheLeastThatWorks() {
    refused(() -> runtime.plan(graph, QUICK.withFastMemory(127)), "node sum", "128");
    Plan least = runtime.plan(graph, QUICK.withFastMemory(128));
    assertThat(least.run(Map.of(x, new double[] {1, 2})).get(sum)).containsExactly(3);
  }

  @Test
  void wrongInputsNameTheNode() {
    Plan plan = runtime.plan(graph, QUICK);
    double[] pair = new double[2];
    refused(() -> plan.run(Map.of()), "input x has no value");
    refused(() -> plan.run(Map.of(x, new double[3])), "x needs 2 values, not 3");
    refused(() -> plan.run(Map.of(x, pair, sum, new double[1])), "sum is computed");
    refused(() -> plan.run(Map.of(new TaskGraph().input("x", 2), pair)), "not of the graph");
    refused(() -> plan.run(Map.of(x, pair)).get(x), "x is no output");
    assertThatThrownBy(plan::run).hasMessageContaining("load them first");
  }

  @Test
  void kernelCannotReachOutsideItsValues() {
    List<Kernel> trespassers =
        List.of(
            (in, _) -> in.get(0, 2),
            (in, _) -> in.get(0, -1),
            (in, _) -> in.get(1, 0),
            (_, out) -> out.set(1, 0));
    for (Kernel trespasser : trespassers) {
      TaskGraph other = new TaskGraph();
      Node input = other.input("x", 2);
      other.node("greedy", 1, trespasser, input);
      assertThatThrownBy(() -> runtime.plan(other, QUICK).run(Map.of(input, new double[2])))
          .hasMessageContaining("node greedy")
          .hasCauseInstanceOf(IndexOutOfBoundsException.class);
    }
  }

  @Test
  void noStrategyRunsUnchecked() {
    PlanOptions lazy =
        QUICK.withScheduler(
            p -> Strategy.builder(p.machine(), p.rules()).superstep().compute(0, 1).build());
    assertThatThrownBy(() -> runtime.plan(graph, lazy))
        .isInstanceOf(InvalidStrategyException.class)
        .hasMessageContaining("sum");
    Strategy.Builder computesInputs = Plans.byHand(1, Rules.Sending.MEMORY).superstep();
    refused(() -> runtime.plan(graph, Plans.under(computesInputs.compute(0, 0))), "sources load");
  }

  @Test
  void nodeThatOptsOutIsNotRecomputed() {
    TaskGraph impure = new TaskGraph();
    impure.node("dice", 1, (_, out) -> out.set(0, Math.random())).computeOnce();
    Strategy.Builder twice = Plans.byHand(2, Rules.Sending.MEMORY).superstep();
    assertThatThrownBy(() -> runtime.plan(impure, Plans.under(twice.compute(0, 0).compute(1, 0))))
        .isInstanceOf(InvalidStrategyException.class)
        .hasMessageContaining("dice");
  }

  @Test
  void threadsThatShareAPlanGetTheirOwnResults() {
    Plan plan = runtime.plan(graph, QUICK);
    double[] sums =
        IntStream.range(0, 500)
            .parallel()
            .mapToDouble(i -> plan.run(Map.of(x, new double[] {i, i})).get(sum)[0])
            .toArray();
    assertThat(sums).isEqualTo(IntStream.range(0, 500).mapToDouble(i -> 2.0 * i).toArray());
  }

  @Test
  void inputsThatAnotherThreadReplacedAreNotRun() {
    Plan plan = runtime.plan(graph, QUICK);
    plan.load((_, _, _) -> {});
    CompletableFuture.runAsync(() -> plan.load((_, _, _) -> {})).join();
    assertThatThrownBy(plan::run).hasMessageContaining("another thread");
  }

  @Test
  void emptyGraphPlansAndRuns() {
    Plan plan = runtime.plan(new TaskGraph());
    assertThat(plan.run().loads(0)).isZero();
    assertThat(plan.predictedSeconds()).isBetween(0.0, 1e-3);
  }

  @Test
  void metersAddUpTheRuns() {
    SimpleMeterRegistry registry = new SimpleMeterRegistry();
    try (RedBlue metered = RedBlue.open(Settings.defaults().withMeterRegistry(registry))) {
      Plan plan = metered.plan(graph, QUICK.withShades(1));
      plan.load((_, _, _) -> {});
      double computing = 0;
      for (int run = 0; run < 3; run++) {
        computing += plan.run().timeline().seconds(0, Phase.COMPUTE);
      }
      assertThat(registry.get("redblue.moved").tags("phase", "load").counter().count())
          .isEqualTo(48);
      assertThat(registry.get("redblue.moved").tags("phase", "save").counter().count())
          .isEqualTo(24);
      var timer = registry.get("redblue.phase").tags("shade", "0", "phase", "compute").timer();
      assertThat(timer.totalTime(TimeUnit.SECONDS)).isCloseTo(computing, Offset.offset(1e-8));
    }
  }
}
