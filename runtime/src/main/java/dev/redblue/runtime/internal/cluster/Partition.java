package dev.redblue.runtime.internal.cluster;

/**
 * Which process has which shades: each has a run of so many. A strategy with fewer leaves the last
 * processes idle.
 */
public record Partition(int processes, int shadesEach, int shades) {
  /** A shade's process. */
  public int processOf(int shade) {
    return shade / shadesEach;
  }

  /** A process's first shade, or the number of shades if it has none. */
  public int firstShade(int process) {
    return Math.min(shades, process * shadesEach);
  }

  /** The processes that have shades. */
  public int active() {
    return Math.ceilDiv(shades, shadesEach);
  }
}
