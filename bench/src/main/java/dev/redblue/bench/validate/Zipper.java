package dev.redblue.bench.validate;

import dev.redblue.runtime.Node;
import dev.redblue.runtime.TaskGraph;
import dev.redblue.scheduler.Problem;
import dev.redblue.scheduler.Scheduler;
import dev.redblue.scheduler.Strategy;
import java.util.ArrayList;
import java.util.List;

/**
 * The paper's zipper, with its strategies for one and two shades: a chain whose links read two
 * groups of d values in turn. The groups are inputs, so they cannot be recomputed.
 */
record Zipper(int d, int links, int bytes) implements Scheduler {
  Subject subject() {
    TaskGraph graph = new TaskGraph();
    int length = bytes / Double.BYTES;
    for (int node = 0; node < 2 * d; node++) {
      graph.input("u" + node, length);
    }
    MeanKernel kernel = new MeanKernel();
    for (int link = 0; link < links; link++) {
      List<Node> inputs = new ArrayList<>(graph.nodes().subList(group(link), group(link) + d));
      if (link > 0) {
        inputs.add(graph.nodes().getLast());
      }
      graph
          .rawNode("v" + link, length, kernel, inputs.toArray(Node[]::new))
          .work(2L * length * inputs.size());
    }
    return Subject.of(graph, this, 0);
  }

  /** Two shades keep a group each and pass the chain; one swaps the groups unless both fit. */
  @Override
  public Strategy schedule(Problem problem) {
    boolean passing = problem.machine().shades() > 1;
    boolean swapping =
        !passing && problem.machine().memory() < (2L * d + 2) * problem.graph().size(0);
    Strategy.Builder moves = Strategy.builder(problem.machine(), problem.rules()).superstep();
    for (int node = 0; node < (swapping ? d : 2 * d); node++) {
      moves.load(passing ? node / d : 0, node);
    }
    for (int link = 0; link < links; link++) {
      int node = 2 * d + link;
      int shade = passing ? link % 2 : 0;
      if (link == 0 || passing || swapping) {
        moves.superstep();
      }
      moves.compute(shade, node);
      if (link > 0) {
        moves.delete(shade, node - 1);
      }
      if (link == links - 1) {
        moves.save(shade, node);
      } else if (passing) {
        moves.save(shade, node).delete(shade, node).load(1 - shade, node);
      } else if (swapping) {
        for (int i = 0; i < d; i++) {
          moves.delete(0, group(link) + i).load(0, group(link + 1) + i);
        }
      }
    }
    return moves.build();
  }

  private int group(int link) {
    return link % 2 * d;
  }
}
