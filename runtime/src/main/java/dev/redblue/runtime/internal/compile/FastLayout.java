package dev.redblue.runtime.internal.compile;

import dev.redblue.runtime.support.Lines;
import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.InputException;
import java.util.Arrays;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;

/**
 * Where each value lies in one shade's fast memory as its program goes on. When mixed sizes leave
 * no range large enough, it emits copies that close the gaps, so every valid strategy fits.
 */
final class FastLayout {
  private static final int ABSENT = -1;

  /** What one Java array holds, less the slack for alignment. */
  private static final int MOST_LINES = Integer.MAX_VALUE / Lines.DOUBLES - 4;

  private final Graph graph;
  private final int scratchLines;
  private final CodeWriter code;
  private final BestFitAllocator space;
  private final int[] line;
  private final NavigableMap<Integer, Integer> nodeAtLine = new TreeMap<>();

  /** It borrows an array from {@link #absent}, which the shades use in turn. */
  FastLayout(Graph graph, long memory, int scratchLines, CodeWriter code, int[] line) {
    this.graph = graph;
    this.scratchLines = scratchLines;
    this.code = code;
    space = new BestFitAllocator(Math.min(memory, MOST_LINES - scratchLines));
    this.line = line;
  }

  /** A place for each node, none of which is in fast memory. */
  static int[] absent(Graph graph) {
    int[] line = new int[graph.nodes()];
    Arrays.fill(line, ABSENT);
    return line;
  }

  boolean holds(int node) {
    return line[node] != ABSENT;
  }

  /** The node's offset in doubles, good until the next {@link #place}. */
  int offset(int node) {
    return (scratchLines + line[node]) * Lines.DOUBLES;
  }

  /** The lines ever in use, with the scratch. */
  int peakLines() {
    return scratchLines + (int) space.peak();
  }

  /** Finds room for a node that has none yet, and returns its offset. */
  int place(int node) {
    if (!holds(node)) {
      long start = space.take(graph.size(node));
      record(node, (int) (start == BestFitAllocator.NO_ROOM ? compactFor(node) : start));
    }
    return offset(node);
  }

  void remove(int node) {
    if (holds(node)) {
      space.give(line[node], graph.size(node));
      forget(node);
    }
  }

  /** Hands parts of a dying node's room to others, whose first lines in it rise. */
  void split(int whole, int[] parts, int[] firstLines) {
    int start = line[whole];
    forget(whole);
    long end = 0;
    for (int i = 0; i < parts.length; i++) {
      space.give(start + end, firstLines[i] - end);
      record(parts[i], start + firstLines[i]);
      end = firstLines[i] + graph.size(parts[i]);
    }
    space.give(start + end, graph.size(whole) - end);
  }

  private long compactFor(int node) {
    long target = space.cheapestStretch(graph.size(node));
    if (target == BestFitAllocator.NO_ROOM) {
      throw new InputException(
          "at node %s, a shade would hold more than the limit of 16 GiB of fast memory"
              .formatted(graph.name(node)));
    }
    long start = BestFitAllocator.NO_ROOM;
    while (start == BestFitAllocator.NO_ROOM) {
      Map.Entry<Integer, Integer> next = nodeAtLine.higherEntry((int) target);
      int moved = Objects.requireNonNull(next).getValue();
      int from = offset(moved);
      remove(moved);
      space.takeAt(target, graph.size(moved));
      record(moved, (int) target);
      code.add(Opcode.COPY, from, offset(moved), (int) graph.size(moved) * Lines.DOUBLES);
      target += graph.size(moved);
      start = space.take(graph.size(node));
    }
    return start;
  }

  private void record(int node, int start) {
    line[node] = start;
    if (graph.size(node) > 0) {
      nodeAtLine.put(start, node);
    }
  }

  private void forget(int node) {
    if (graph.size(node) > 0) {
      nodeAtLine.remove(line[node]);
    }
    line[node] = ABSENT;
  }
}
