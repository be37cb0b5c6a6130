package dev.redblue.scheduler.support;

import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.Limits;
import dev.redblue.scheduler.support.UndirectedGraph.Edge;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Reads an undirected graph with the names of an edge's two ends on each line, or in DIMACS form.
 */
public final class EdgeList {
  private static final Pattern SEPARATOR = Pattern.compile("[\\s\\h,;\"]+");
  private static final Pattern COMMENT = Pattern.compile("[#%]");
  private static final Pattern PROBLEM = Pattern.compile("p \\w+ \\d+ \\d+");

  private EdgeList() {}

  /** An edge that is given twice, either way round, counts once. */
  public static UndirectedGraph read(Path path) {
    Map<String, Integer> vertices = new LinkedHashMap<>();
    Set<Edge> edges = new LinkedHashSet<>();
    boolean dimacs = false;
    try (TextFile file = TextFile.open(path)) {
      while (file.next()) {
        String text = COMMENT.split(file.line(), -1)[0];
        List<String> words = SEPARATOR.splitAsStream(text).filter(w -> !w.isEmpty()).toList();
        boolean problem = PROBLEM.matcher(String.join(" ", words)).matches();
        if (problem && !dimacs) {
          // Comments of one word before it have looked like edges.
          dimacs = true;
          vertices.clear();
          edges.clear();
        }
        boolean remark =
            !words.isEmpty() && words.getFirst().equals("c") && (dimacs || words.size() != 2);
        if (words.isEmpty() || problem || remark) {
          continue;
        }
        words = words.size() == 3 && words.getFirst().equals("e") ? words.subList(1, 3) : words;
        if (words.size() != 2) {
          throw file.error(file.number(), "an edge is two vertices, not " + Messages.quote(text));
        } else if (words.get(0).equals(words.get(1))) {
          throw file.error(file.number(), Messages.quote(words.get(0)) + " is joined to itself");
        } else if (edges.size() == Limits.NODES) {
          throw file.error(file.number(), "there may be at most " + Limits.NODES + " edges");
        }
        int one = vertices.computeIfAbsent(words.get(0), _ -> vertices.size());
        edges.add(Edge.of(one, vertices.computeIfAbsent(words.get(1), _ -> vertices.size())));
      }
    }
    if (edges.isEmpty()) {
      throw new InputException(path + " has no edges");
    }
    return new UndirectedGraph(List.copyOf(vertices.keySet()), List.copyOf(edges));
  }
}
