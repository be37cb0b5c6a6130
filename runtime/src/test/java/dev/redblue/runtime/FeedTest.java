package dev.redblue.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class FeedTest {
  private static List<String> noticesOf(Transfer feed) {
    List<String> log = new ArrayList<>();
    TaskGraph graph = new TaskGraph();
    graph.node("last", 1, (in, out) -> out.set(0, in.get(0, 3)), graph.input("x", 4));
    try (RedBlue runtime = RedBlue.open(Settings.defaults().withLog(log::add))) {
      Plan plan = runtime.plan(graph, Plans.greedy(1, 1024));
      plan.run(feed, (_, memory, at) -> assertThat(memory[at]).isZero());
      plan.load(feed);
    }
    return log;
  }

  @Test
  void feedThatWritesNothingIsNamedOnce() {
    assertThat(noticesOf((_, _, _) -> {})).singleElement().asString().contains("input x", "stale");
  }

  @Test
  void feedMayLeavePadding() {
    assertThat(noticesOf((_, memory, at) -> memory[at] = 0)).isEmpty();
  }
}
