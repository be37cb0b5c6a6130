package dev.redblue.scheduler.io.internal;

import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.support.Messages;
import java.io.IOException;
import java.io.Writer;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Writes a graph in each format, and says what the format cannot hold. */
public final class GraphWriters {
  private static final Pattern PLAIN_NUMBER = Pattern.compile("\\d+");
  private static final Pattern MARKUP = Pattern.compile("[<>&]");

  /** An odd run of backslashes, whose last would escape a quote or join two lines. */
  private static final Pattern UNQUOTABLE =
      Pattern.compile("(?<!\\\\)(?:\\\\{2})*+\\\\(?:[\"\r\n]|\\z)");

  private GraphWriters() {}

  public static void hyperDag(Graph graph, Writer out, Consumer<String> notes) throws IOException {
    // A sink's size and traffic can stand only on a hyperedge, so it gets one of a single pin.
    int[] producers =
        IntStream.range(0, graph.nodes())
            .filter(v -> graph.outDegree(v) > 0 || graph.size(v) != 1 || graph.traffic(v) != 1)
            .toArray();
    out.write("% HyperDAG file format v1\n");
    out.write(producers.length + " " + graph.nodes() + " ");
    out.write((producers.length + graph.edges()) + "\n% hyperedge traffic size\n");
    for (int edge = 0; edge < producers.length; edge++) {
      int node = producers[edge];
      out.write(edge + " " + graph.traffic(node) + " " + graph.size(node) + "\n");
    }
    out.write("% node work\n");
    for (int node = 0; node < graph.nodes(); node++) {
      out.write(node + " " + graph.work(node) + "\n");
    }
    out.write("% hyperedge node\n");
    for (int edge = 0; edge < producers.length; edge++) {
      out.write(edge + " " + producers[edge] + "\n");
      for (int i = 0; i < graph.outDegree(producers[edge]); i++) {
        out.write(edge + " " + graph.consumer(producers[edge], i) + "\n");
      }
    }
    noteLostNames(graph, "HyperDAG", notes);
  }

  public static void dot(Graph graph, Writer out) throws IOException {
    String[] ids = new String[graph.nodes()];
    Set<String> taken = new HashSet<>();
    out.write("digraph G {\n");
    for (int node = 0; node < graph.nodes(); node++) {
      if (!taken.add(graph.name(node))) {
        throw new InputException(
            "DOT cannot hold two nodes named " + Messages.quote(graph.name(node)));
      }
      ids[node] = dotId(graph.name(node));
      out.write("  " + ids[node] + " [work_weight=" + graph.work(node));
      out.write(", comm_weight=" + graph.traffic(node));
      out.write(", mem_weight=" + graph.size(node) + "];\n");
    }
    for (int node = 0; node < graph.nodes(); node++) {
      for (int i = 0; i < graph.inDegree(node); i++) {
        out.write("  " + ids[graph.input(node, i)] + " -> " + ids[node] + ";\n");
      }
    }
    out.write("}\n");
  }

  /** Quoted, so that no name can be a keyword, markup or the end of a statement. */
  private static String dotId(String name) {
    if (PLAIN_NUMBER.matcher(name).matches()) {
      return name;
    } else if (!UNQUOTABLE.matcher(name).find()) {
      return '"' + name.replace("\"", "\\\"") + '"';
    } else if (MARKUP.matcher(name).find()) {
      throw new InputException(
          "DOT cannot hold the name %s, which has both markup and a backslash that would escape"
              .formatted(Messages.quote(name)));
    }
    // DOT has no escape for a backslash, but between angle brackets it needs none.
    return '<' + name + '>';
  }

  public static void matrixMarket(Graph graph, Writer out, Consumer<String> notes)
      throws IOException {
    int nodes = graph.nodes();
    int[] order = graph.topologicalOrder();
    int[] rows = new int[nodes];
    for (int i = 0; i < nodes; i++) {
      rows[order[i]] = i + 1;
    }
    out.write("%%MatrixMarket matrix coordinate real general\n");
    out.write("% A lower triangle whose solve has this graph.\n");
    out.write(nodes + " " + nodes + " " + (nodes + graph.edges()) + "\n");
    for (int node : order) {
      for (int i = 0; i < graph.inDegree(node); i++) {
        out.write(rows[node] + " " + rows[graph.input(node, i)] + " -1\n");
      }
      out.write(rows[node] + " " + rows[node] + " " + (graph.inDegree(node) + 1) + "\n");
    }
    if (IntStream.range(0, nodes).anyMatch(i -> order[i] != i)) {
      notes.accept("the nodes are renumbered, so that the matrix is a lower triangle");
    }
    if (IntStream.range(0, nodes).anyMatch(node -> !hasWeightsOfARow(graph, node))) {
      notes.accept("Matrix Market holds no weights, so they are left out");
    }
    noteLostNames(graph, "Matrix Market", notes);
  }

  private static boolean hasWeightsOfARow(Graph graph, int node) {
    return graph.work(node) == graph.inDegree(node) + 1L
        && graph.size(node) == 1
        && graph.traffic(node) == 1;
  }

  private static void noteLostNames(Graph graph, String format, Consumer<String> notes) {
    if (IntStream.range(0, graph.nodes()).anyMatch(v -> !graph.name(v).equals("" + v))) {
      notes.accept(format + " holds no names, so the nodes are numbered in their order");
    }
  }
}
