package dev.redblue.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.redblue.scheduler.Rules;
import dev.redblue.scheduler.Strategy;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

class PinningTest {
  private static double onlyAllowedCpu() {
    try {
      return Files.readAllLines(Path.of("/proc/thread-self/status")).stream()
          .filter(line -> line.startsWith("Cpus_allowed_list"))
          .mapToInt(line -> Integer.parseInt(line.substring(line.indexOf(':') + 1).strip()))
          .sum();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Plan emptyPlan(RedBlue runtime, int shades) {
    return runtime.plan(new TaskGraph(), Plans.greedy(shades, 0));
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void kernelsRunWhereThePlacementSays() {
    TaskGraph graph = new TaskGraph();
    Strategy.Builder strategy = Plans.byHand(3, Rules.Sending.MEMORY).superstep();
    for (int shade = 0; shade < 3; shade++) {
      graph.node("cpu" + shade, 1, (_, out) -> out.set(0, onlyAllowedCpu()));
      strategy.compute(shade, shade);
    }
    try (RedBlue runtime = RedBlue.open()) {
      Plan plan = runtime.plan(graph, Plans.under(strategy));
      Outputs outputs = plan.run(Map.of());
      List<Integer> seen = graph.nodes().stream().map(node -> (int) outputs.get(node)[0]).toList();
      assertThat(plan.placement().cpus()).isEqualTo(seen);
      assertThat(seen.subList(0, Math.min(3, runtime.shades()))).doesNotHaveDuplicates();
    }
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void twoRuntimesDoNotShareACore() {
    try (RedBlue first = RedBlue.open();
        RedBlue second = RedBlue.open()) {
      assumeTrue(first.shades() > 1);
      assertThat(emptyPlan(first, 1).placement()).isNotEqualTo(emptyPlan(second, 1).placement());
    }
  }

  @Test
  void unpinnedRuntimeSaysSo() {
    try (RedBlue runtime = RedBlue.open(Settings.defaults().withPinning(false))) {
      Placement placement = emptyPlan(runtime, 2).placement();
      assertThat(placement.pinned()).isFalse();
      assertThat(placement.whyUnpinned()).contains("turned off");
    }
  }

  @Test
  void waitingAndIdleWorkersLeaveTheCpuAlone() throws InterruptedException {
    TaskGraph graph = new TaskGraph();
    graph.rawNode("slow", 1, _ -> LockSupport.parkNanos(300_000_000));
    Strategy.Builder strategy = Plans.byHand(2, Rules.Sending.MEMORY).superstep().compute(0, 0);
    try (RedBlue runtime = RedBlue.open()) {
      Plan plan = runtime.plan(graph, Plans.under(strategy));
      plan.run();
      long[] workers = Workers.ids();
      long before = cpuNanos(workers);
      long start = System.nanoTime();
      plan.run();
      Thread.sleep(200);
      assertThat(cpuNanos(workers) - before).isLessThan((System.nanoTime() - start) / 20);
    }
  }

  private static long cpuNanos(long[] threads) {
    return Arrays.stream(threads).map(ManagementFactory.getThreadMXBean()::getThreadCpuTime).sum();
  }
}
