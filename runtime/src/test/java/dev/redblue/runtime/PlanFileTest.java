package dev.redblue.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.redblue.scheduler.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PlanFileTest {
  /** Every later release must open this. */
  private static final String VERSION_1 =
      """
      mpp-strategy 1
      processors 1
      memory 3
      g 1
      latency 0
      sources load
      sinks save
      recompute allowed
      fingerprint 0e94efb61a8fbd77
      plan 1
      sync supersteps
      tasks 7077e8aa
      superstep
      0 load 0 1
      superstep
      0 compute 2
      0 delete 0 1
      0 save 2
      0 delete 2
      """;

  @AutoClose private final RedBlue runtime = RedBlue.open();
  @TempDir Path folder;

  private static TaskGraph difference(String name, int length, boolean swapped) {
    TaskGraph graph = new TaskGraph();
    Node a = graph.input("a", length);
    Node b = graph.input("b", length);
    Kernel minus = (in, out) -> out.set(0, in.get(0, 0) - in.get(1, 0));
    graph.node(name, 1, minus, swapped ? b : a, swapped ? a : b);
    return graph;
  }

  @Test
  void savedPlanRunsAsBefore() {
    RandomTasks tasks = new RandomTasks(new SplittableRandom(5), 60, 100, false);
    Plan saved = runtime.plan(tasks.graph, Plans.greedy(3, 4096).withSync(Sync.RELAXED));
    saved.save(folder.resolve("plan"));
    Plan loaded = runtime.loadPlan(folder.resolve("plan"), tasks.graph);
    assertThat(loaded.cost()).isEqualTo(saved.cost());
    assertThat(loaded.slowMemoryPeak()).isEqualTo(saved.slowMemoryPeak());
    loaded.load(tasks.feed());
    loaded.run();
    assertThat(tasks.read(loaded)).isDeepEqualTo(tasks.expected());
  }

  @Test
  void firstVersionOpens() throws IOException {
    TaskGraph graph = difference("d", 1, false);
    Plan plan = runtime.loadPlan(Files.writeString(folder.resolve("plan"), VERSION_1), graph);
    var nodes = graph.nodes();
    Outputs outputs =
        plan.run(Map.of(nodes.get(0), new double[] {5}, nodes.get(1), new double[] {3}));
    assertThat(outputs.get(nodes.get(2))).containsExactly(2);
  }

  @Test
  void planIsRefusedForAnotherGraph() throws IOException {
    Path file = Files.writeString(folder.resolve("plan"), VERSION_1);
    for (TaskGraph other :
        new TaskGraph[] {
          difference("e", 1, false),
          difference("d", 2, false),
          difference("d", 9, false),
          difference("d", 1, true),
          new TaskGraph()
        }) {
      assertThatThrownBy(() -> runtime.loadPlan(file, other))
          .isInstanceOf(InputException.class)
          .hasMessageContaining("another graph");
    }
  }

  @Test
  void laterVersionIsRefused() throws IOException {
    Path file = Files.writeString(folder.resolve("plan"), VERSION_1.replace("plan 1", "plan 2"));
    assertThatThrownBy(() -> runtime.loadPlan(file, difference("d", 1, false)))
        .hasMessageContaining("format version");
  }
}
