package dev.redblue.kernels.internal.phases;

import static org.assertj.core.api.Assertions.assertThat;

import dev.redblue.runtime.Node;
import dev.redblue.runtime.TaskGraph;
import dev.redblue.scheduler.Checker;
import dev.redblue.scheduler.Cost;
import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.Machine;
import dev.redblue.scheduler.Move;
import dev.redblue.scheduler.Problem;
import dev.redblue.scheduler.Rules;
import dev.redblue.scheduler.Strategy;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class PhaseSchedulerTest {
  private TaskGraph ids = new TaskGraph();
  private Graph.Builder graph = Graph.builder();
  private PhaseScheduler scheduler = new PhaseScheduler();

  @Test
  void randomPhasesGetValidStrategiesDownToTheLeastMemory() {
    SplittableRandom random = new SplittableRandom(1);
    for (int trial = 0; trial < 300; trial++) {
      ids = new TaskGraph();
      graph = Graph.builder();
      scheduler = new PhaseScheduler();
      int computed = addRandomPhases(random);
      Graph built = graph.build();
      long memory = built.leastMemory() + (trial % 2) * random.nextLong(40);
      Strategy strategy = schedule(built, random.nextInt(1, 6), memory);
      Checker.check(built, strategy);
      assertThat(strategy.count(Move.COMPUTE)).isEqualTo(computed);
    }
  }

  @Test
  void independentChainsAreBalancedAndNeverLeaveTheirShades() {
    for (int chain = 0; chain < 4; chain++) {
      Node last = node(1);
      for (int phase = 0; phase < 10; phase++) {
        last = node(1, last);
        scheduler.add(phase, List.of(last));
      }
    }
    Graph built = graph.build();
    Strategy strategy = schedule(built, 2, 3);
    Cost cost = Checker.check(built, strategy);
    assertThat(strategy.supersteps()).isEqualTo(2);
    assertThat(cost.total()).isEqualTo(20 + 2 + 2);
  }

  private int addRandomPhases(SplittableRandom random) {
    List<Node> earlier = new ArrayList<>(List.of(node(1), node(2), node(3)));
    for (int phase = 0; phase < 6; phase++) {
      List<Node> added = new ArrayList<>();
      for (int tasks = random.nextInt(6); tasks > 0; tasks--) {
        List<Node> readable = new ArrayList<>(earlier);
        for (int nodes = random.nextInt(1, 5); nodes > 0; nodes--) {
          Node[] inputs =
              random
                  .ints(3, 0, readable.size())
                  .distinct()
                  .mapToObj(readable::get)
                  .toArray(Node[]::new);
          readable.add(node(random.nextInt(1, 6), inputs));
        }
        List<Node> task = readable.subList(earlier.size(), readable.size());
        scheduler.add(phase, task);
        added.addAll(task);
      }
      earlier.addAll(added);
    }
    return earlier.size() - 3;
  }

  private Strategy schedule(Graph built, int shades, long memory) {
    Machine machine = new Machine(shades, memory, 1, 0);
    return scheduler.schedule(new Problem(built, machine, Rules.WORKLOAD));
  }

  private Node node(int size, Node... inputs) {
    int id = graph.addNode(1, size, size);
    for (Node input : inputs) {
      graph.addEdge(input.id(), id);
    }
    return ids.input("node " + id, size);
  }
}
