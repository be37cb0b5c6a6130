package dev.redblue.scheduler.io.internal;

import dev.redblue.scheduler.CycleException;
import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.Limits;
import dev.redblue.scheduler.support.IntList;
import dev.redblue.scheduler.support.TextFile;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/** The nodes and edges of a DOT file, collected until their numbers are known. */
final class NamedNodes {
  /** The attributes that hold weights, in the order of a node's array of them. */
  static final List<String> WEIGHTS = List.of("work_weight", "mem_weight", "comm_weight");

  /** A weight that the file does not give. */
  static final long ABSENT = -1;

  private final TextFile file;
  private final Map<String, Integer> indices = new HashMap<>();
  private final List<String> names = new ArrayList<>();
  private final List<long[]> weights = new ArrayList<>();
  private final IntList tails = new IntList();
  private final IntList heads = new IntList();
  private final IntList lines = new IntList();
  private int ofEarlierGraphs;
  private Set<Integer> mentionedAgain = new HashSet<>();

  NamedNodes(TextFile file) {
    this.file = file;
  }

  /** Starts the next of the file's graphs. */
  void startGraph() {
    ofEarlierGraphs = names.size();
    mentionedAgain = new HashSet<>();
  }

  /** A node's index. At its first appearance in each graph it gets that graph's default weights. */
  int mention(String name, Supplier<long[]> defaults) {
    Integer known = indices.putIfAbsent(name, names.size());
    if (known != null) {
      if (known < ofEarlierGraphs && mentionedAgain.add(known)) {
        long[] later = defaults.get();
        long[] earlier = weights.get(known);
        Arrays.setAll(earlier, i -> or(later[i], earlier[i]));
      }
      return known;
    } else if (names.size() == Limits.NODES) {
      throw file.error(file.number(), "a graph may have at most " + Limits.NODES + " nodes");
    }
    names.add(name);
    weights.add(defaults.get());
    return names.size() - 1;
  }

  long[] weights(int node) {
    return weights.get(node);
  }

  void connect(Collection<Integer> from, Collection<Integer> to, int line) {
    if ((long) from.size() * to.size() > Limits.EDGES - tails.size()) {
      throw file.error(line, "a graph may have at most " + Limits.EDGES + " edges");
    }
    for (int tail : from) {
      for (int head : to) {
        tails.add(tail);
        heads.add(head);
        lines.add(line);
      }
    }
  }

  Graph build(boolean unitWeights) {
    int[] numbers = new int[names.size()];
    boolean numbered = takeNamesAsNumbers(numbers);
    if (!numbered) {
      Arrays.setAll(numbers, node -> node);
    }
    Graph.Builder builder = Graph.builder();
    names.forEach(_ -> builder.addNode());
    for (int node = 0; node < numbers.length; node++) {
      if (!numbered) {
        builder.name(node, names.get(node));
      }
      if (!unitWeights) {
        long[] given = weights.get(node);
        long size = or(given[1], 1);
        builder.weights(numbers[node], or(given[0], 1), size, or(given[2], size));
      }
    }
    for (int edge = 0; edge < tails.size(); edge++) {
      builder.addEdge(numbers[tails.get(edge)], numbers[heads.get(edge)]);
    }
    try {
      return builder.build();
    } catch (CycleException e) {
      CycleEdges cycle = new CycleEdges(e.cycle());
      int edge = tails.size() - 1;
      while (!cycle.contains(numbers[tails.get(edge)], numbers[heads.get(edge)])) {
        edge--;
      }
      throw file.error(lines.get(edge), String.valueOf(e.getMessage()));
    } catch (InputException e) {
      throw file.error(file.number(), String.valueOf(e.getMessage()));
    }
  }

  /** Nodes called 0 to n - 1 keep those numbers, in whatever order they appear. */
  private boolean takeNamesAsNumbers(int[] numbers) {
    for (int number = 0; number < numbers.length; number++) {
      Integer node = indices.get(Integer.toString(number));
      if (node == null) {
        return false;
      }
      numbers[node] = number;
    }
    return true;
  }

  static long or(long weight, long otherwise) {
    return weight == ABSENT ? otherwise : weight;
  }
}
