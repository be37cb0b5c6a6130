package dev.redblue.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.Schedulers;
import java.util.ArrayDeque;
import java.util.Map;
import java.util.Queue;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class SlowMemoryBoundTest {
  private static final int LENGTH = 512;
  private static final long VALUE = LENGTH * Double.BYTES;
  private static final PlanOptions OPTIONS =
      PlanOptions.defaults().withShades(2).withFastMemory(4 * VALUE).withCosts(5, 500);

  @AutoClose private final RedBlue runtime = RedBlue.open(Settings.defaults().withPinning(false));
  private final TaskGraph graph = new TaskGraph();
  private final Node total = sumOfOnes();

  private Node sumOfOnes() {
    Queue<Node> open = new ArrayDeque<>();
    while (open.size() < 64) {
      open.add(graph.node("one" + open.size(), LENGTH, (_, out) -> out.set(0, 1)));
    }
    while (open.size() > 1) {
      Kernel add = (in, out) -> out.set(0, in.get(0, 0) + in.get(1, 0));
      open.add(graph.node("sum" + graph.size(), LENGTH, add, open.remove(), open.remove()));
    }
    return open.remove();
  }

  @Test
  void aPlanKeepsTheBound() {
    Plan plan = runtime.plan(graph, OPTIONS.withSlowMemory(7 * VALUE));

    assertThat(plan.slowMemoryPeak()).isLessThanOrEqualTo(7 * VALUE);
    assertThat(plan.run(Map.of()).get(total)[0]).isEqualTo(64);
  }

  @Test
  void aBoundThatIsNotMetIsRefusedWithTheLeastThatWasFound() {
    assertThatThrownBy(() -> runtime.plan(graph, OPTIONS.withSlowMemory(VALUE - 1)))
        .isInstanceOf(InputException.class)
        .hasMessageMatching("4095 bytes of slow memory are too few: .* found is \\d+");
    PlanOptions named = OPTIONS.withScheduler(Schedulers.baseline());
    long needed = runtime.plan(graph, named).slowMemoryPeak();
    assertThatThrownBy(() -> runtime.plan(graph, named.withSlowMemory(needed - 1)))
        .hasMessageEndingWith("found is " + needed);
  }
}
