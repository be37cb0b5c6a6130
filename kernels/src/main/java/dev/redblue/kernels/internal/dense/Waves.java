package dev.redblue.kernels.internal.dense;

import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.Problem;
import dev.redblue.scheduler.Strategy;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Turns what each shade computes in each superstep into a strategy, by adding the loads, saves and
 * deletes.
 *
 * <p>A computed value with one consumer is a running sum: it stays with its shade, which must
 * compute that consumer too. Any other computed value is saved. A shade keeps such a value, or a
 * loaded one, only if its next wave reads it. The caller sees to it that a wave fits in r.
 */
final class Waves {
  private final Graph graph;
  private final Strategy.Builder strategy;
  private final List<Shade> shades = new ArrayList<>();

  Waves(Problem problem) {
    graph = problem.graph();
    strategy = Strategy.builder(problem.machine(), problem.rules());
    for (int shade = 0; shade < problem.machine().shades(); shade++) {
      shades.add(new Shade(shade));
    }
  }

  /** Adds a node to the open wave. Its inputs come from earlier waves, or from this shade. */
  void compute(int shade, int node) {
    shades.get(shade).next.add(node);
  }

  /** Closes the open wave, unless it is empty. */
  void barrier() {
    if (shades.stream().anyMatch(shade -> !shade.next.isEmpty())) {
      advance();
    }
  }

  Strategy finish() {
    barrier();
    advance();
    return strategy.build();
  }

  private void advance() {
    strategy.superstep();
    shades.forEach(Shade::advance);
  }

  private boolean isRunningSum(int node) {
    return graph.inDegree(node) > 0 && graph.outDegree(node) == 1;
  }

  /** One shade's side. It writes a wave once the next is known, as that decides what to keep. */
  private final class Shade {
    private final int shade;
    private final Set<Integer> held = new LinkedHashSet<>();
    private List<Integer> current = List.of();
    private List<Integer> next = new ArrayList<>();

    Shade(int shade) {
      this.shade = shade;
    }

    void advance() {
      Set<Integer> needed = new LinkedHashSet<>();
      for (int node : next) {
        for (int i = 0; i < graph.inDegree(node); i++) {
          needed.add(graph.input(node, i));
        }
      }
      next.forEach(needed::remove);
      computeAndSave(needed);
      for (int node : needed) {
        if (held.add(node)) {
          strategy.load(shade, node);
        }
      }
      current = next;
      next = new ArrayList<>();
    }

    private void computeAndSave(Set<Integer> needed) {
      Map<Integer, Integer> lastReader = new HashMap<>();
      for (int node : current) {
        for (int i = 0; i < graph.inDegree(node); i++) {
          lastReader.put(graph.input(node, i), node);
        }
      }
      Set<Integer> unsaved = new LinkedHashSet<>();
      for (int node : current) {
        strategy.compute(shade, node);
        held.add(node);
        if (!isRunningSum(node)) {
          unsaved.add(node);
        }
        for (int i = 0; i < graph.inDegree(node); i++) {
          int input = graph.input(node, i);
          if (lastReader.remove(input, node)
              && !needed.contains(input)
              && !unsaved.contains(input)) {
            delete(input);
          }
        }
      }
      for (int node : unsaved) {
        strategy.save(shade, node);
        if (!needed.contains(node)) {
          delete(node);
        }
      }
    }

    private void delete(int node) {
      strategy.delete(shade, node);
      held.remove(node);
    }
  }
}
