package dev.redblue.scheduler.internal.construct;

/**
 * Who computes what, in a topological order that roughly follows time. Each entry is a task; a node
 * that is recomputed has several, and a loaded source has none.
 */
final class Sequence {
  final int[] nodes;
  final int[] shades;

  Sequence(int[] nodes, int[] shades) {
    this.nodes = nodes;
    this.shades = shades;
  }
}
