package dev.redblue.runtime.internal.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import dev.redblue.scheduler.Checker;
import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.Hints;
import dev.redblue.scheduler.Machine;
import dev.redblue.scheduler.Move;
import dev.redblue.scheduler.Problem;
import dev.redblue.scheduler.Rules;
import dev.redblue.scheduler.Strategy;
import org.junit.jupiter.api.Test;

class ShadeGroupingTest {
  @Test
  void shadesThatTalkShareAProcess() {
    Graph.Builder pairs = Graph.builder();
    Hints hints = new Hints();
    for (int shade = 0; shade < 3; shade++) {
      int first = pairs.addNode();
      int second = pairs.addNode();
      pairs.addEdge(first, second);
      hints.add(0, shade, first).add(1, shade + 3, second);
    }
    Graph graph = pairs.build();
    Strategy apart = hints.schedule(new Problem(graph, new Machine(6, 2, 1, 1), Rules.PAPER));
    Partition partition = new Partition(3, 2, 6);
    Strategy grouped = ShadeGrouping.regroup(graph, apart, partition);
    int[] process = new int[graph.nodes()];
    for (int move = 0; move < grouped.moves(); move++) {
      if (grouped.move(move) == Move.COMPUTE) {
        process[grouped.node(move)] = partition.processOf(grouped.shade(move));
      }
    }
    assertThat(new int[] {process[0], process[2], process[4]})
        .containsExactly(process[1], process[3], process[5]);
    assertThat(Checker.check(graph, grouped)).isEqualTo(Checker.check(graph, apart));
  }
}
