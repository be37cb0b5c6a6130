package dev.redblue.scheduler.internal.hints;

import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.Problem;
import dev.redblue.scheduler.Rules;
import dev.redblue.scheduler.support.IntList;
import java.util.Arrays;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** The nodes of each shade in each phase, in order. */
public final class Assignment {
  static final int NONE = -1;

  private final NavigableMap<Integer, NavigableMap<Integer, IntList>> phases = new TreeMap<>();

  /** Starts empty. */
  public Assignment() {}

  /** Appends a node to a shade's list in a phase. */
  public void add(int phase, int shade, int node) {
    phases
        .computeIfAbsent(phase, _ -> new TreeMap<>())
        .computeIfAbsent(shade, _ -> new IntList())
        .add(node);
  }

  /**
   * The lists of a machine's shades.
   *
   * @param orders each shade's nodes
   * @param phaseEnds for each shade, where each phase ends in its order
   * @param shadeOf each node's shade, or {@link #NONE} for one that is only loaded
   */
  record Lists(int[][] orders, int[][] phaseEnds, int[] shadeOf) {}

  /** Wraps the shades around at k, and checks that every node finds its inputs. */
  Lists on(Problem problem) {
    Graph graph = problem.graph();
    int shades = problem.machine().shades();
    boolean loadsSources = problem.rules().sources() == Rules.Sources.LOAD;
    IntList[] orders = new IntList[shades];
    Arrays.setAll(orders, _ -> new IntList());
    int[][] phaseEnds = new int[shades][phases.size()];
    int[] shadeOf = new int[graph.nodes()];
    int[] phaseOf = new int[graph.nodes()];
    Arrays.fill(shadeOf, NONE);
    int phase = 0;
    for (var lists : phases.values()) {
      for (Map.Entry<Integer, IntList> list : lists.entrySet()) {
        int shade = list.getKey() % shades;
        for (int node : list.getValue().toArray()) {
          requireNode(graph, node);
          if (shadeOf[node] != NONE || (loadsSources && graph.inDegree(node) == 0)) {
            throw refusal(graph, node, "has two hints, or is a source that is loaded");
          }
          for (int i = 0; i < graph.inDegree(node); i++) {
            int input = graph.input(node, i);
            boolean there =
                shadeOf[input] == NONE
                    ? loadsSources && graph.inDegree(input) == 0
                    : shadeOf[input] == shade || phaseOf[input] < phase;
            if (!there) {
              throw refusal(
                  graph,
                  node,
                  "reads %s, which is neither in an earlier phase nor earlier on its shade"
                      .formatted(graph.name(input)));
            }
          }
          shadeOf[node] = shade;
          phaseOf[node] = phase;
          orders[shade].add(node);
        }
      }
      for (int shade = 0; shade < shades; shade++) {
        phaseEnds[shade][phase] = orders[shade].size();
      }
      phase++;
    }
    for (int node = 0; node < graph.nodes(); node++) {
      if (shadeOf[node] == NONE && !(loadsSources && graph.inDegree(node) == 0)) {
        throw refusal(graph, node, "has no hint");
      }
    }
    return new Lists(
        Arrays.stream(orders).map(IntList::toArray).toArray(int[][]::new), phaseEnds, shadeOf);
  }

  private static void requireNode(Graph graph, int node) {
    if (node < 0 || node >= graph.nodes()) {
      throw new InputException("a hint names node " + node + ", which the graph lacks");
    }
  }

  private static InputException refusal(Graph graph, int node, String why) {
    return new InputException("the hints do not fit: node " + graph.name(node) + " " + why);
  }
}
