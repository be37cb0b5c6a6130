package dev.redblue.compat;

import dev.redblue.runtime.Kernel;
import dev.redblue.runtime.Node;
import dev.redblue.runtime.Plan;
import dev.redblue.runtime.PlanOptions;
import dev.redblue.runtime.Sync;
import dev.redblue.runtime.TaskGraph;
import dev.redblue.scheduler.Rules;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/**
 * A user's own graph, written against the first release. The stored plans and stores are for
 * exactly this graph, so it must never change.
 */
final class UserProgram {
  static final int KERNELS = 37;

  private static final int WIDTH = 3;
  private static final int LENGTH = 50;

  final TaskGraph graph = new TaskGraph();
  final AtomicInteger calls = new AtomicInteger();

  private final int lastCall;
  private final Node start = graph.input("start", WIDTH * LENGTH);
  private final Node end;

  /** Kernels fail after so many calls. */
  UserProgram(int lastCall) {
    this.lastCall = lastCall;
    List<Node> row =
        IntStream.range(0, WIDTH)
            .mapToObj(i -> graph.slice("part " + i, start, i * LENGTH, LENGTH))
            .toList();
    for (int level = 0; level < KERNELS / WIDTH; level++) {
      List<Node> next = new ArrayList<>();
      for (int i = 0; i < WIDTH; i++) {
        Node neighbour = row.get((i + 1) % WIDTH);
        next.add(graph.node("mix " + level + "." + i, LENGTH, this::mix, row.get(i), neighbour));
      }
      row = next;
    }
    end = graph.node("end", LENGTH, this::mix, row.toArray(Node[]::new));
  }

  private void mix(Kernel.Inputs in, Kernel.Output out) {
    if (calls.incrementAndGet() > lastCall) {
      throw new IllegalStateException("the run ends here");
    }
    for (int i = 0; i < LENGTH; i++) {
      for (int input = 0; input < in.count(); input++) {
        out.set(i, out.get(i) + (input + 1) * in.get(input, i));
      }
    }
  }

  /** The options of the store with the given way of waiting. Relaxed, it also sends directly. */
  static PlanOptions options(Path folder, Sync sync) {
    return PlanOptions.defaults()
        .withShades(2)
        .withFastMemory(2048)
        .withCosts(1, 0)
        .withSync(sync)
        .withSending(sync == Sync.RELAXED ? Rules.Sending.DIRECT : Rules.Sending.MEMORY)
        .withStoreFile(folder.resolve("user-" + sync.ordinal() + ".store"))
        .withCheckpoints(6);
  }

  double[] run(Plan plan) {
    return plan.run(Map.of(start, input())).get(end);
  }

  /** The result, by plain loops. */
  static double[] expected() {
    double[] row = input();
    for (int level = 0; level < KERNELS / WIDTH; level++) {
      double[] before = row;
      row = new double[before.length];
      Arrays.setAll(row, i -> before[i] + 2 * before[(i + LENGTH) % before.length]);
    }
    double[] last = row;
    return IntStream.range(0, LENGTH)
        .mapToDouble(i -> last[i] + 2 * last[i + LENGTH] + 3 * last[i + 2 * LENGTH])
        .toArray();
  }

  private static double[] input() {
    return IntStream.range(0, WIDTH * LENGTH).mapToDouble(i -> i % 17 - 8).toArray();
  }
}
