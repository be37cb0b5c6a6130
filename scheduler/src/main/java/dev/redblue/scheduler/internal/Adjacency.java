package dev.redblue.scheduler.internal;

import dev.redblue.scheduler.support.IntList;
import java.util.Arrays;

/** Each node's neighbours in one direction, in compressed rows, without repeats. */
public final class Adjacency {
  private final int[] start;
  private final int[] neighbours;

  /** Lists under each owner its neighbours, in the order of their first appearance. */
  public Adjacency(int nodes, IntList owners, IntList others) {
    start = new int[nodes + 1];
    for (int edge = 0; edge < owners.size(); edge++) {
      start[owners.get(edge) + 1]++;
    }
    for (int node = 0; node < nodes; node++) {
      start[node + 1] += start[node];
    }
    int[] next = Arrays.copyOf(start, nodes);
    int[] all = new int[owners.size()];
    for (int edge = 0; edge < owners.size(); edge++) {
      all[next[owners.get(edge)]++] = others.get(edge);
    }
    int[] lastOwner = next;
    Arrays.fill(lastOwner, -1);
    int kept = 0;
    for (int node = 0; node < nodes; node++) {
      int from = start[node];
      start[node] = kept;
      for (int i = from; i < start[node + 1]; i++) {
        if (lastOwner[all[i]] != node) {
          lastOwner[all[i]] = node;
          all[kept++] = all[i];
        }
      }
    }
    start[nodes] = kept;
    neighbours = kept == all.length ? all : Arrays.copyOf(all, kept);
  }

  public int edges() {
    return neighbours.length;
  }

  public int degree(int node) {
    return start[node + 1] - start[node];
  }

  public int neighbour(int node, int index) {
    return neighbours[start[node] + index];
  }
}
