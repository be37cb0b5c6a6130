package dev.redblue.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.redblue.scheduler.InputException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(60)
class PlanningTimeTest {
  private final TaskGraph graph = new TaskGraph();
  private final Node input = graph.input("x", 1);
  private final AtomicInteger calls = new AtomicInteger();
  private final AtomicBoolean planning = new AtomicBoolean(true);

  /** Its samples never end by themselves. */
  private final Node output =
      graph.rawNode(
          "y",
          1,
          new RawKernel() {
            @Override
            public void compute(Frame frame) {
              calls.incrementAndGet();
              while (planning.get() && !Thread.currentThread().isInterrupted()) {
                LockSupport.parkNanos(1_000_000);
              }
              frame.memory()[frame.output()] = -frame.memory()[frame.input(0)];
            }

            @Override
            public String family() {
              return "endless";
            }
          },
          input);

  private void planAndRun(Settings settings, PlanOptions options) {
    try (RedBlue runtime = RedBlue.open(settings)) {
      Plan plan = runtime.plan(graph, options);
      planning.set(false);
      assertThat(plan.run(Map.of(input, new double[] {3})).get(output)).containsExactly(-3);
      assertThat(plan.strategy().machine().shades()).isEqualTo(1);
    }
  }

  @Test
  void withoutAProfileMeasuringEndsUnasked() {
    planAndRun(Settings.defaults(), PlanOptions.defaults());
  }

  @Test
  void withAProfileItEndsWhenAsked(@TempDir Path folder) {
    planAndRun(
        Settings.defaults().withProfile(folder.resolve("profile")),
        PlanOptions.defaults().withPlanningTime(Duration.ofMillis(300)));
  }

  @Test
  void noTimeMeasuresNothing() {
    planAndRun(Settings.defaults(), PlanOptions.defaults().withPlanningTime(Duration.ZERO));
    assertThat(calls).hasValue(1);
  }

  @Test
  void aNegativeTimeIsRefused() {
    assertThatThrownBy(() -> PlanOptions.defaults().withPlanningTime(Duration.ofSeconds(-1)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("negative");
  }
}
