package dev.redblue.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.management.ThreadMXBean;
import dev.redblue.runtime.internal.os.NativeMemory;
import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.Schedulers;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.DoubleAdder;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class MemoryTest {
  private static final Kernel ADD =
      (in, out) -> {
        for (int input = 0; input < in.count(); input++) {
          out.set(0, out.get(0) + in.get(input, 0) + in.get(input, in.length(input) - 1));
        }
      };

  @AutoClose private final RedBlue runtime = RedBlue.open();

  @Test
  void buffersAreTheStatedSize() {
    Set<Integer> lengths = ConcurrentHashMap.newKeySet();
    TaskGraph graph = new TaskGraph();
    for (int node = 0; node < 50; node++) {
      graph.rawNode("n" + node, 1000, frame -> lengths.add(frame.memory().length));
    }
    Plan plan = runtime.plan(graph, Plans.greedy(2, 20_000));
    plan.run();
    assertThat(plan.fastMemoryPeak()).isBetween(8000L, 20_000L);
    // One line more lets the buffer start on a line.
    assertThat(lengths).isNotEmpty().allMatch(length -> 8L * length <= plan.fastMemoryPeak() + 64);
  }

  @Test
  void runThatCannotFitIsRefusedWithItsNeed() {
    assumeTrue(NativeMemory.available() < 1L << 42);
    TaskGraph graph = new TaskGraph();
    for (int node = 0; node < 1 << 16; node++) {
      graph.input("n" + node, 1 << 23);
    }
    Plan plan = runtime.plan(graph, Plans.greedy(1, 1 << 26));
    assertThatThrownBy(() -> plan.load((_, _, _) -> {}))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("4,194,304 MiB of slow memory");
  }

  @ParameterizedTest
  @EnumSource
  void storeHoldsVeryUnevenValuesBeyondTwoGibibytes(Store store) {
    assumeTrue(NativeMemory.available() > 4L << 30);
    TaskGraph graph = new TaskGraph();
    for (int pair = 0; pair < 65; pair++) {
      Node large = graph.input("large" + pair, (1 << 22) + pair);
      graph.node("sum" + pair, 1, ADD, large, graph.input("small" + pair, 1));
    }
    try (RedBlue large = RedBlue.open(Settings.defaults().withStore(store))) {
      Plan plan = large.plan(graph, Plans.greedy(2, 34 << 20));
      assertThat(plan.slowMemoryPeak()).isGreaterThan(1L << 31);
      plan.load(
          (node, memory, offset) -> {
            memory[offset] = node;
            memory[offset + graph.nodes().get(node).length() - 1] = node;
          });
      plan.run();
      DoubleAdder errors = new DoubleAdder();
      plan.read((node, memory, at) -> errors.add(Math.abs(memory[at] - 2 * (2 * node - 3))));
      assertThat(errors.sum()).isZero();
    }
  }

  @Test
  void computedSourcesOfAReductionDoNotPileUp() {
    int length = 4096;
    TaskGraph graph = new TaskGraph();
    List<Node> sources = new ArrayList<>();
    for (int source = 0; source < 10_000; source++) {
      sources.add(graph.node("source" + source, length, (_, out) -> out.set(0, 1)));
    }
    Node total = graph.input("start", length);
    Map<Node, double[]> inputs = Map.of(total, new double[length]);
    for (Node source : sources) {
      total = graph.node("total" + source.id(), length, ADD, total, source);
    }
    Plan plan = runtime.plan(graph, Plans.greedy(2, 1 << 18).withScheduler(Schedulers.auto()));
    assertThat(plan.slowMemoryPeak()).isLessThan(100 * 8L * length);
    assertThat(plan.run(inputs).get(total)).startsWith(10_000);
  }

  @ParameterizedTest
  @EnumSource
  void warmWorkersAllocateNothing(Store store) {
    RandomTasks tasks = new RandomTasks(new SplittableRandom(2), 400, 4000, false);
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    try (RedBlue own = RedBlue.open(Settings.defaults().withStore(store))) {
      Plan plan = own.plan(tasks.graph, Plans.greedy(2, 1 << 18).withTracing(true));
      plan.load(tasks.feed());
      long[] workers = Workers.ids();
      long allocated = -1;
      // The JIT may still allocate on their threads, when it undoes code that it has replaced.
      for (int run = 0; run < 200 && allocated != 0; run++) {
        allocated = -Arrays.stream(threads.getThreadAllocatedBytes(workers)).sum();
        plan.run();
        allocated += Arrays.stream(threads.getThreadAllocatedBytes(workers)).sum();
      }
      assertThat(workers).hasSizeGreaterThanOrEqualTo(2);
      assertThat(allocated).isZero();
    }
  }
}
