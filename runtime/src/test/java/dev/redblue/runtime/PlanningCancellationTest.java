package dev.redblue.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.redblue.scheduler.Problem;
import dev.redblue.scheduler.Schedulers;
import dev.redblue.scheduler.Strategy;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(30)
class PlanningCancellationTest {
  @AutoClose private final RedBlue runtime = RedBlue.open();
  private final TaskGraph graph = new TaskGraph();
  private final Node node = graph.node("one", 1, (_, out) -> out.set(0, 1));
  private final PlanOptions options = Plans.greedy(1, 1024).withScheduler(this::search);
  private final CompletableFuture<Void> searching = new CompletableFuture<>();
  private volatile boolean endless;

  private Strategy search(Problem problem) {
    while (endless && !Thread.currentThread().isInterrupted()) {
      searching.complete(null);
      LockSupport.park();
    }
    return Schedulers.greedy().schedule(problem);
  }

  private void isEndedBy(Runnable ending, Runnable planning) {
    endless = true;
    CompletableFuture<Void> ended = searching.thenRunAsync(ending);

    assertThatThrownBy(planning::run)
        .isInstanceOfSatisfying(
            RunException.class,
            e -> assertThat(e.reason()).isEqualTo(RunException.Reason.CANCELLED));
    assertThat(Thread.interrupted()).isFalse();
    ended.join();
  }

  @Test
  void closingTheRuntimeEndsASearch() {
    isEndedBy(runtime::close, () -> runtime.plan(graph, options));
  }

  @Test
  void cancellingEndsTheSearchOfACalibration() {
    Plan plan = runtime.plan(graph, options);

    isEndedBy(plan::cancel, () -> plan.calibrate(Map.of()));
    assertThat(plan.run(Map.of()).get(node)).containsExactly(1);
  }

  @Test
  void closingThePlanEndsItToo() {
    Plan plan = runtime.plan(graph, options);

    isEndedBy(plan::close, () -> plan.calibrate(Map.of()));
  }
}
