package dev.redblue.runtime.support;

import dev.redblue.runtime.internal.disk.DiskSchedule;

/** How a plan on a disk shares out its bound on memory. */
public final class DiskBudget {
  /** The rest is for reading ahead and writing behind. */
  private static final double FAST_SHARE = 0.625;

  /** A graph, its strategy and its schedule take about so much of the heap. */
  private static final long BYTES_PER_NODE = 800;

  private static final long BYTES_PER_EDGE = 100;

  /** So much of what planning takes, and of the constants, belongs to the JVM's allowance. */
  private static final long ALLOWED_FOR_PLANNING = 128 << 20;

  private static final long ALLOWED_FOR_CONSTANTS = 16 << 20;

  private DiskBudget() {}

  /** What a graph counts towards the bound. */
  public static long ofGraph(long nodes, long edges) {
    return ofPlanning(BYTES_PER_NODE * nodes + BYTES_PER_EDGE * edges);
  }

  /** What so many bytes count that only planning needs. */
  public static long ofPlanning(long bytes) {
    return Math.max(0, bytes - ALLOWED_FOR_PLANNING);
  }

  /** What so many bytes of constants count. */
  public static long ofConstants(long bytes) {
    return Math.max(0, bytes - ALLOWED_FOR_CONSTANTS);
  }

  /** The most bytes of fast memory for each shade, which lie on the heap. */
  public static long fastMemory(long memory, int shades) {
    return (long)
            (FAST_SHARE
                * (double)
                    Math.clamp(
                        memory - DiskSchedule.LEAST_BUFFER, 0, Runtime.getRuntime().maxMemory()))
        / shades;
  }
}
