package dev.redblue.runtime.support;

import dev.redblue.runtime.internal.disk.DiskSchedule;

/** How a plan on a disk shares out its bound on memory. */
public final class DiskBudget {
  /** The rest is for reading ahead and writing behind. */
  private static final double FAST_SHARE = 0.625;

  private DiskBudget() {}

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
