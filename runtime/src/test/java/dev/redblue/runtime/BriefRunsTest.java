package dev.redblue.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** In a brief run, the caller works as a shade. */
@Timeout(60)
class BriefRunsTest {
  private static final PlanOptions OPTIONS = PlanOptions.defaults().withCosts(0, 0);
  private static final int NODES = 6;

  @AutoClose private final RedBlue runtime = RedBlue.open();
  private final Set<Thread> threads = ConcurrentHashMap.newKeySet();
  private final TaskGraph graph = new TaskGraph();
  private final Node input = graph.input("x", 1);
  private final Node[] outputs = new Node[NODES];
  private volatile Runnable inKernel = () -> {};

  private Plan plan(String family, PlanOptions options) {
    Arrays.setAll(outputs, i -> graph.rawNode("y" + i, 1, times(i, family), input).work(1000));
    return runtime.plan(graph, options);
  }

  private RawKernel times(int factor, String family) {
    return new RawKernel() {
      @Override
      public void compute(Frame frame) {
        threads.add(Thread.currentThread());
        inKernel.run();
        frame.memory()[frame.output()] = factor * frame.memory()[frame.input(0)];
      }

      @Override
      public String family() {
        return family;
      }
    };
  }

  private void run(Plan plan, double x) {
    threads.clear();
    Outputs result = plan.run(Map.of(input, new double[] {x}));
    for (int i = 0; i < NODES; i++) {
      assertThat(result.get(outputs[i])).containsExactly(i * x);
    }
  }

  private void runUntilTheCallerWorks(Plan plan) {
    for (int x = 1; !threads.contains(Thread.currentThread()); x++) {
      run(plan, x);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void theCallerTakesOneShade(int shades) {
    runUntilTheCallerWorks(plan("times", OPTIONS.withShades(shades)));
    assertThat(threads).hasSize(shades);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aRunThatMayNeedStoppingStaysWithTheWorkers(boolean limited) {
    PlanOptions options = limited ? OPTIONS.withTimeout(Duration.ofMinutes(1)) : OPTIONS;
    Plan plan = plan(limited ? "times" : "", options.withShades(1));
    for (int x = 0; x < 200; x++) {
      run(plan, x);
      assertThat(threads).doesNotContain(Thread.currentThread());
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void aFailureOnTheCallerIsLikeAnyOther(int shades) {
    Plan plan = plan("times", OPTIONS.withShades(shades));
    runUntilTheCallerWorks(plan);
    Thread caller = Thread.currentThread();
    inKernel =
        () -> {
          if (Thread.currentThread().equals(caller)) {
            plan.run();
          }
        };
    assertThatThrownBy(() -> runUntilTheCallerWorksAgain(plan))
        .isInstanceOf(RunException.class)
        .hasMessageContaining("in the kernel of node y")
        .hasMessageContaining("a kernel cannot use the runtime that is running it");
    inKernel = () -> {};
    run(plan, 7);
  }

  private void runUntilTheCallerWorksAgain(Plan plan) {
    threads.clear();
    runUntilTheCallerWorks(plan);
  }

  @Test
  void anInterruptedCallerStartsNoRun() {
    Plan plan = plan("times", OPTIONS.withShades(1));
    runUntilTheCallerWorks(plan);
    Thread.currentThread().interrupt();
    assertThatThrownBy(() -> run(plan, 1)).hasMessageContaining("interrupted");
    assertThat(Thread.interrupted()).isTrue();
    assertThat(threads).isEmpty();
  }
}
