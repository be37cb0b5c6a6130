package dev.redblue.scheduler.io.internal;

import java.util.HashMap;
import java.util.Map;

/** The edges of a cycle, so that a reader can find the line that closes it. */
final class CycleEdges {
  private final Map<Integer, Integer> next = new HashMap<>();

  CycleEdges(int[] cycle) {
    for (int i = 0; i < cycle.length; i++) {
      next.put(cycle[i], cycle[(i + 1) % cycle.length]);
    }
  }

  boolean contains(int input, int consumer) {
    return next.getOrDefault(input, -1) == consumer;
  }
}
