package dev.redblue.scheduler.support;

import java.util.OptionalInt;

/** Finds the size of a graph's largest independent set, by branching and reducing. */
public final class IndependentSets {
  private static final int MOST_VERTICES = 256;

  /** Some seconds' worth of vertices looked at. */
  private static final long EFFORT = 400_000_000;

  private final int vertices;
  private final int words;
  private long effort = EFFORT;
  private int best;

  private IndependentSets(int vertices) {
    this.vertices = vertices;
    words = Math.ceilDiv(vertices, Long.SIZE);
  }

  /** That of the graph or of its complement, whose sets are cliques; empty if it is too hard. */
  public static OptionalInt largest(UndirectedGraph graph, boolean complement) {
    if (graph.vertices() > MOST_VERTICES) {
      return OptionalInt.empty();
    }
    IndependentSets search = new IndependentSets(graph.vertices());
    // A row of bits for each vertex's neighbours, and one for the vertices that are left.
    long[] rows = new long[(search.vertices + 1) * search.words];
    for (int one = 0; one < search.vertices; one++) {
      search.flip(rows, search.vertices, one);
      for (int other = 0; complement && other < one; other++) {
        search.toggle(rows, one, other);
      }
    }
    graph.edges().forEach(edge -> search.toggle(rows, edge.low(), edge.high()));
    search.branch(rows, 0);
    return search.effort > 0 ? OptionalInt.of(search.best) : OptionalInt.empty();
  }

  private void flip(long[] rows, int row, int vertex) {
    rows[row * words + vertex / Long.SIZE] ^= 1L << vertex;
  }

  private void toggle(long[] rows, int one, int other) {
    flip(rows, one, other);
    flip(rows, other, one);
  }

  private boolean has(long[] rows, int row, int vertex) {
    return (rows[row * words + vertex / Long.SIZE] >>> vertex & 1) != 0;
  }

  private int count(long[] rows, int row) {
    int count = 0;
    for (int word = 0; word < words; word++) {
      count += Long.bitCount(rows[row * words + word]);
    }
    return count;
  }

  private int first(long[] rows, int row) {
    for (int word = 0; word < words; word++) {
      if (rows[row * words + word] != 0) {
        return word * Long.SIZE + Long.numberOfTrailingZeros(rows[row * words + word]);
      }
    }
    return -1;
  }

  private void remove(long[] rows, int vertex) {
    flip(rows, vertices, vertex);
    for (int other; (other = first(rows, vertex)) >= 0; ) {
      toggle(rows, vertex, other);
    }
  }

  private void take(long[] rows, int vertex) {
    for (int other; (other = first(rows, vertex)) >= 0; ) {
      remove(rows, other);
    }
    remove(rows, vertex);
  }

  /** A set has either the vertex or both of its neighbours, so the three become one. */
  private void fold(long[] rows, int vertex) {
    int one = first(rows, vertex);
    toggle(rows, vertex, one);
    int other = first(rows, vertex);
    remove(rows, vertex);
    if (has(rows, one, other)) {
      remove(rows, one);
    } else {
      for (int next; (next = first(rows, other)) >= 0; toggle(rows, other, next)) {
        if (!has(rows, one, next)) {
          toggle(rows, one, next);
        }
      }
    }
    remove(rows, other);
  }

  private void branch(long[] rows, int taken) {
    int size = taken;
    int busiest = -1;
    for (boolean reduced = true; reduced; ) {
      reduced = false;
      busiest = -1;
      effort -= vertices;
      for (int vertex = 0, most = 0; vertex < vertices; vertex++) {
        int degree = has(rows, vertices, vertex) ? count(rows, vertex) : -1;
        if (degree > 2 && degree > most) {
          busiest = vertex;
          most = degree;
        } else if (degree >= 0 && degree <= 2) {
          if (degree == 2) {
            fold(rows, vertex);
          } else {
            take(rows, vertex);
          }
          size++;
          reduced = true;
        }
      }
    }
    best = Math.max(best, size);
    if (busiest >= 0 && effort > 0 && size + unmatched(rows) > best) {
      long[] without = rows.clone();
      remove(without, busiest);
      branch(without, size);
      take(rows, busiest);
      branch(rows, size + 1);
    }
  }

  /** A set has at most one end of each edge of a matching. */
  private int unmatched(long[] rows) {
    long[] left = new long[words];
    System.arraycopy(rows, vertices * words, left, 0, words);
    int most = 0;
    for (int vertex; (vertex = first(left, 0)) >= 0; most++) {
      flip(left, 0, vertex);
      for (int word = 0; word < words; word++) {
        long partners = left[word] & rows[vertex * words + word];
        if (partners != 0) {
          left[word] ^= Long.lowestOneBit(partners);
          break;
        }
      }
    }
    return most;
  }
}
