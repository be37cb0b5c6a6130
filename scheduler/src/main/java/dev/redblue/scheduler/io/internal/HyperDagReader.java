package dev.redblue.scheduler.io.internal;

import dev.redblue.scheduler.CycleException;
import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.Limits;
import dev.redblue.scheduler.support.TextFile;
import dev.redblue.scheduler.support.Tokenizer;
import java.util.Arrays;
import java.util.function.Consumer;

/** Reads a HyperDAG file in layout v1 (hyperedges, nodes, pins) or the older one (pins, nodes). */
public final class HyperDagReader {
  private final TextFile file;
  private final HyperDagRows rows;
  private final long headerLine;
  private final int hyperedges;
  private final int nodes;
  private final int pins;

  /** Reads from the header, which is the file's current line. */
  public HyperDagReader(TextFile file) {
    this.file = file;
    Tokenizer words = new Tokenizer(file, '%', _ -> {});
    words.nextLine();
    headerLine = file.number();
    hyperedges = (int) words.natural("the header's number of hyperedges", Limits.NODES);
    nodes = (int) words.natural("the header's number of nodes", Limits.NODES);
    pins = (int) words.natural("the header's number of pins", Limits.EDGES + Limits.NODES);
    words.endOfLine("the header's hyperedges, nodes and pins");
    if (nodes + pins > file.mostCharacters() / 2) {
      throw words.error(
          "%s, far more than a file of %d bytes holds".formatted(promise(), file.mostCharacters()));
    }
    rows = new HyperDagRows(file);
    while (rows.size() <= hyperedges + nodes + pins && words.nextLine()) {
      rows.add(words);
    }
  }

  /** Builds the graph; {@code typed} says that the first node property is a type, not work. */
  public Graph graph(boolean unit, boolean typed, Consumer<String> notes) {
    if (rows.size() < Math.max(nodes, hyperedges)) {
      throw wrongCount(hyperedges + nodes + pins);
    }
    boolean older = isOlderLayout();
    int firstNode = older ? pins : hyperedges;
    int firstPin = older ? 0 : hyperedges + nodes;
    int expected = (older ? 0 : hyperedges) + nodes + pins;
    int[] hyperedgeRows = older ? new int[0] : section("hyperedge", 0, hyperedges, expected);
    int[] nodeRows = section("node", firstNode, nodes, expected);
    if (rows.size() != expected) {
      throw wrongCount(expected);
    }

    boolean unitWork = unit || typed;
    if (unitWork && !unit) {
      notes.accept(
          file.name()
              + ": its comments say that the first node property is a type, so every node gets"
              + " unit work (--weights file takes it as work)");
    }
    int[] producers = producers(firstPin);
    int[] sizeRows = older ? nodeRows : sizeRows(producers, hyperedgeRows);
    Graph.Builder builder = Graph.builder();
    for (int node = 0; node < nodes; node++) {
      int row = sizeRows[node];
      if (older && rows.columns(row) < 3) {
        throw rows.error(row, "a node line of the older layout is 'node work traffic'");
      }
      long traffic = unit || row < 0 ? 1 : rows.getOr(row, older ? 2 : 1, 1);
      long size = unit || row < 0 ? 1 : rows.getOr(row, 2, traffic);
      builder.addNode(unitWork ? 1 : rows.getOr(nodeRows[node], 1, 1), size, traffic);
    }
    for (int row = firstPin; row < firstPin + pins; row++) {
      int first = producers[(int) rows.get(row, 0)];
      if (first != row) {
        builder.addEdge((int) rows.get(first, 1), (int) rows.get(row, 1));
      }
    }
    try {
      return builder.build();
    } catch (CycleException e) {
      throw rows.error(closingPin(e.cycle(), producers, firstPin), String.valueOf(e.getMessage()));
    } catch (InputException e) {
      throw file.error(headerLine, String.valueOf(e.getMessage()));
    }
  }

  /** Where the count fits neither layout, the likelier one gives the better message. */
  private boolean isOlderLayout() {
    return rows.size() > 0
        && rows.size() != hyperedges + nodes + pins
        && rows.columns(rows.size() - 1) > 2
        && (pins == 0 || rows.columns(0) == 2);
  }

  /** Finds the row of each hyperedge or node. */
  private int[] section(String kind, int first, int count, int expected) {
    if (first + count > rows.size()) {
      throw wrongCount(expected);
    }
    int[] found = new int[count];
    Arrays.fill(found, -1);
    int stray = -1;
    for (int row = first; row < first + count; row++) {
      long id = rows.get(row, 0);
      if (id < count && found[(int) id] < 0) {
        found[(int) id] = row;
      } else if (stray < 0) {
        stray = row;
      }
    }
    if (stray >= 0) {
      int missing = 0;
      while (found[missing] >= 0) {
        missing++;
      }
      long id = rows.get(stray, 0);
      String fault = id < count ? "comes a second time" : "is past the last, " + (count - 1);
      throw rows.error(
          stray,
          "%s %d has no line, and %s %d %s%s"
              .formatted(kind, missing, kind, id, fault, countHint(expected)));
    }
    return found;
  }

  /** The row of each hyperedge's first pin, which names the node that produces its value. */
  private int[] producers(int firstPin) {
    int[] producers = new int[hyperedges];
    Arrays.fill(producers, -1);
    for (int row = firstPin; row < firstPin + pins; row++) {
      if (rows.columns(row) < 2) {
        throw rows.error(row, "a pin needs a hyperedge and a node");
      }
      int hyperedge = index(row, 0, "hyperedge", hyperedges);
      index(row, 1, "node", nodes);
      if (producers[hyperedge] < 0) {
        producers[hyperedge] = row;
      }
    }
    return producers;
  }

  private int index(int row, int column, String kind, int count) {
    long index = rows.get(row, column);
    if (index >= count) {
      throw rows.error(
          row, "there is no %s %d: the header has %d, from 0".formatted(kind, index, count));
    }
    return (int) index;
  }

  /** For each node, the row of the hyperedge that gives its traffic and size, or -1. */
  private int[] sizeRows(int[] producers, int[] hyperedgeRows) {
    int[] sizeRows = new int[nodes];
    Arrays.fill(sizeRows, -1);
    for (int hyperedge = 0; hyperedge < hyperedges; hyperedge++) {
      int row = hyperedgeRows[hyperedge];
      if (producers[hyperedge] >= 0 && rows.columns(row) > 1) {
        int node = (int) rows.get(producers[hyperedge], 1);
        if (sizeRows[node] >= 0 && !sameWeights(row, sizeRows[node])) {
          throw rows.error(row, "node " + node + " produces two hyperedges of different weights");
        }
        sizeRows[node] = row;
      }
    }
    return sizeRows;
  }

  private boolean sameWeights(int row, int other) {
    long traffic = rows.get(row, 1);
    return traffic == rows.get(other, 1)
        && rows.getOr(row, 2, traffic) == rows.getOr(other, 2, traffic);
  }

  private int closingPin(int[] cycle, int[] producers, int firstPin) {
    CycleEdges edges = new CycleEdges(cycle);
    int row = firstPin + pins - 1;
    while (true) {
      int first = producers[(int) rows.get(row, 0)];
      if (first != row && edges.contains((int) rows.get(first, 1), (int) rows.get(row, 1))) {
        return row;
      }
      row--;
    }
  }

  private String promise() {
    return "the header promises %d hyperedges, %d nodes and %d pins"
        .formatted(hyperedges, nodes, pins);
  }

  private String countHint(int expected) {
    return rows.size() == expected ? "" : "; " + count(expected);
  }

  private String count(int expected) {
    boolean unread = rows.size() > hyperedges + nodes + pins;
    return "%s (line %d), which make %d lines, but %s follow it"
        .formatted(promise(), headerLine, expected, unread ? "more" : rows.size());
  }

  private InputException wrongCount(int expected) {
    return rows.size() > expected
        ? rows.error(expected, count(expected))
        : file.error(file.number(), "the file ends early: " + count(expected));
  }
}
