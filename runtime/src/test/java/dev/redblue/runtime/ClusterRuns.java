package dev.redblue.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.redblue.scheduler.Hints;
import dev.redblue.scheduler.InputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;

/** What each process of a job runs in the command line's tests of a cluster. */
final class ClusterRuns {
  private static final int LENGTH = 5000;

  private ClusterRuns() {}

  /** Takes a scenario and its argument, and prints "passed" on every process that ends well. */
  static void main(String[] arguments) throws Exception {
    Settings settings = Settings.defaults().withCluster(true).withLog(System.out::println);
    try (RedBlue runtime = RedBlue.open(settings)) {
      switch (arguments[0]) {
        case "soak" -> soak(runtime, Integer.parseInt(arguments[1]));
        case "resume" -> resume(runtime, Path.of(arguments[1]), arguments.length > 2);
        default -> fail(runtime, arguments[0]);
      }
    }
    System.out.println("passed");
  }

  private static void soak(RedBlue runtime, int cases) {
    for (int seed = 0; seed < cases; seed++) {
      try {
        SoakTest.check(
            runtime,
            PlanOptions.defaults(),
            new SplittableRandom(1000L * runtime.processes() + seed));
      } catch (RuntimeException | AssertionError e) {
        throw new AssertionError("seed " + seed, e);
      }
    }
    carriesState(runtime);
    refusesOtherGraphsAndKernels(runtime);
  }

  /** Each counter becomes its neighbour's value plus one, so state crosses between processes. */
  private static void carriesState(RedBlue runtime) {
    int count = 2 * runtime.processes();
    TaskGraph graph = new TaskGraph();
    List<Node> states =
        IntStream.range(0, count).mapToObj(i -> graph.input("state" + i, 1)).toList();
    Hints hints = new Hints();
    for (int i = 0; i < count; i++) {
      Node next =
          graph.node(
              "next" + i,
              1,
              (in, out) -> out.set(0, in.get(0, 0) + 1),
              states.get((i + 1) % count));
      graph.carry(next, states.get(i));
      hints.add(0, i, next.id());
    }
    try (Plan plan = runtime.plan(graph, Plans.greedy(1, 1 << 10).withScheduler(hints))) {
      plan.calibrate((_, memory, at) -> memory[at] = 0);
      plan.load((node, memory, at) -> memory[at] = 100 * node, states);
      for (int run = 0; run < 3; run++) {
        assertThat(plan.run().networkBytes()).isEqualTo((long) count * Double.BYTES);
      }
      double[] found = new double[count];
      plan.read((node, memory, at) -> found[node] = memory[at], states);
      assertThat(found)
          .isEqualTo(
              IntStream.range(0, count).mapToDouble(i -> 100 * ((i + 3) % count) + 3).toArray());
    }
  }

  private record Doubling() implements Kernel {
    @Override
    public void compute(Inputs in, Output out) {
      out.set(0, 2 * in.get(0, 0));
    }
  }

  private static void refusesOtherGraphsAndKernels(RedBlue runtime) {
    Kernel idle = (_, _) -> {};
    boolean odd = runtime.process() == 1;
    assertThatThrownBy(() -> runtime.plan(ladder(odd ? 3 : 2, idle), Plans.greedy(1, 1 << 20)))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("process 1: its graph or its kernels differ");
    assertThatThrownBy(
            () -> runtime.plan(ladder(2, odd ? new Doubling() : idle), Plans.greedy(1, 1 << 20)))
        .hasMessage("process 1 has other code in its kernels than process 0");
  }

  /** Two chains, in which each link reads both before it. */
  private static TaskGraph ladder(int rungs, Kernel kernel) {
    TaskGraph graph = new TaskGraph();
    graph.input("left", LENGTH);
    graph.input("right", LENGTH);
    for (int id = 2; id < 2 + 2 * rungs; id++) {
      graph.node(
          "n" + id, LENGTH, kernel, graph.nodes().get(id - 2), graph.nodes().get((id - 2) ^ 1));
    }
    return graph;
  }

  private static PlanOptions sideBySide(TaskGraph ladder) {
    Hints hints = new Hints();
    IntStream.range(2, ladder.size()).forEach(id -> hints.add(id / 2, id % 2, id));
    return Plans.greedy(1, 1 << 20).withScheduler(hints);
  }

  private static void resume(RedBlue runtime, Path store, boolean dies) {
    int rungs = 40;
    AtomicInteger calls = new AtomicInteger();
    TaskGraph graph =
        ladder(
            rungs,
            (in, out) -> {
              if (calls.incrementAndGet() == 13 && dies && runtime.process() == 1) {
                signal("KILL");
              }
              IntStream.range(0, LENGTH)
                  .forEach(i -> out.set(i, Math.sin(in.get(0, i)) + in.get(1, i) / 2));
            });
    double[][] expected = {
      new SplittableRandom(0).doubles(LENGTH).toArray(),
      new SplittableRandom(1).doubles(LENGTH).toArray()
    };
    Map<Node, double[]> inputs =
        Map.of(
            graph.nodes().get(0), expected[0].clone(), graph.nodes().get(1), expected[1].clone());
    PlanOptions options =
        sideBySide(graph).withStoreFile(store).withCheckpoints(8).withResume(true);
    try (Plan plan = runtime.plan(graph, options)) {
      if (!dies) {
        assertThatThrownBy(
                () -> plan.load((_, memory, at) -> Arrays.fill(memory, at, at + LENGTH, 1)))
            .hasMessageContaining("its run had other inputs");
      }
      Outputs outputs = plan.run(inputs);
      for (int i = 0; i < rungs * LENGTH; i++) {
        double left = expected[0][i % LENGTH];
        expected[0][i % LENGTH] = Math.sin(left) + expected[1][i % LENGTH] / 2;
        expected[1][i % LENGTH] = Math.sin(expected[1][i % LENGTH]) + left / 2;
      }
      assertThat(outputs.get(graph.nodes().get(2 * rungs))).isEqualTo(expected[0]);
      assertThat(outputs.get(graph.nodes().getLast())).isEqualTo(expected[1]);
      assertThat(calls.get()).isLessThan(rungs);
    }
  }

  /** Process 1 meets a fault, in a kernel or between two runs. */
  private static void fail(RedBlue runtime, String fault) {
    boolean victim = runtime.process() == 1;
    TaskGraph graph =
        ladder(
            4,
            (_, _) -> {
              if (victim) {
                strike(fault);
              }
            });
    PlanOptions options = sideBySide(graph);
    Plan plan =
        runtime.plan(
            graph, fault.equals("time-out") ? options.withTimeout(Duration.ofSeconds(1)) : options);
    plan.load((_, memory, at) -> memory[at] = 1);
    if (victim) {
      System.out.println("the fault is due");
      if (fault.equals("uncaught")) {
        Thread.ofPlatform().start(ClusterRuns::hang);
        throw new ArithmeticException("beside a live thread");
      } else if (fault.equals("early-exit")) {
        return;
      }
    }
    plan.run();
  }

  private static void strike(String fault) {
    switch (fault) {
      case "throw" -> throw new ArithmeticException("a bad kernel");
      case "KILL", "STOP" -> signal(fault);
      default -> hang();
    }
  }

  private static void signal(String name) {
    try {
      new ProcessBuilder("sh", "-c", "kill -" + name + " " + ProcessHandle.current().pid()).start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    hang();
  }

  private static void hang() {
    while (true) {
      LockSupport.park();
    }
  }
}
