package dev.redblue.kernels.internal.lowering;

import java.util.OptionalLong;

/** The fast memory that a program may take for its speed. */
public final class MemoryBudget {
  /** Kernels read ahead, so fast memory may exceed the private cache, which saves loads. */
  private static final int CACHE_MULTIPLE = 16;

  /** A smaller private cache has a shared one behind it all the same. */
  private static final long LEAST_CACHE = 1 << 20;

  private MemoryBudget() {}

  /** The user's bound, or else some caches' worth within a quarter of the heap; in bytes. */
  public static long of(OptionalLong bound, int shades, long cacheBytes) {
    long heapShare = Runtime.getRuntime().maxMemory() / 4 / shades;
    return bound.orElse(Math.min(heapShare, CACHE_MULTIPLE * Math.max(LEAST_CACHE, cacheBytes)));
  }
}
