package dev.redblue.scheduler.internal.construct;

import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.Problem;
import dev.redblue.scheduler.support.IntList;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Who computes what, in a topological order that roughly follows time. Each entry is a task; a node
 * that is recomputed has several, and a loaded source has none.
 */
final class TaskSequence {
  final int[] nodes;
  final int[] shades;

  TaskSequence(int[] nodes, int[] shades) {
    this.nodes = nodes;
    this.shades = shades;
  }

  /** Whether a node is a source that is computed again for less than a load costs. */
  static boolean isCheapSource(Problem problem, int node) {
    Graph graph = problem.graph();
    return graph.inDegree(node) == 0
        && graph.outDegree(node) > 0
        && problem.mayRecompute(node)
        && (double) graph.work(node) < problem.machine().g() * (double) graph.traffic(node);
  }

  /** Computes each cheap source anew just before each task that reads it. */
  TaskSequence withCheapSourcesRemade(Problem problem) {
    Graph graph = problem.graph();
    IntList newNodes = new IntList();
    IntList newShades = new IntList();
    for (int task = 0; task < nodes.length; task++) {
      int degree = graph.inDegree(nodes[task]);
      for (int i = 0; i <= degree; i++) {
        int node = i < degree ? graph.input(nodes[task], i) : nodes[task];
        if (isCheapSource(problem, node) == (i < degree)) {
          newNodes.add(node);
          newShades.add(shades[task]);
        }
      }
    }
    return new TaskSequence(newNodes.toArray(), newShades.toArray());
  }

  /** Drops each task whose own shade does not read it, as long as its node keeps one. */
  TaskSequence withoutIdleCopies(Problem problem) {
    Graph graph = problem.graph();
    int width = problem.machine().shades();
    int[] copies = new int[graph.nodes()];
    for (int node : nodes) {
      copies[node]++;
    }
    BitSet isRead = new BitSet(graph.nodes() * width);
    int[] keptNodes = new int[nodes.length];
    int[] keptShades = new int[nodes.length];
    int first = nodes.length;
    for (int task = nodes.length - 1; task >= 0; task--) {
      int node = nodes[task];
      if (copies[node] > 1 && !isRead.get(node * width + shades[task])) {
        copies[node]--;
        continue;
      }
      keptNodes[--first] = node;
      keptShades[first] = shades[task];
      for (int i = 0; i < graph.inDegree(node); i++) {
        isRead.set(graph.input(node, i) * width + shades[task]);
      }
    }
    return new TaskSequence(
        Arrays.copyOfRange(keptNodes, first, nodes.length),
        Arrays.copyOfRange(keptShades, first, nodes.length));
  }
}
