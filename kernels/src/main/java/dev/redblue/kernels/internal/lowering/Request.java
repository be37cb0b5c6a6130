package dev.redblue.kernels.internal.lowering;

import java.util.OptionalInt;
import java.util.OptionalLong;

/**
 * What one tiling of a program must respect.
 *
 * @param shades k
 * @param cacheBytes a core's private cache
 * @param memoryBound the bytes in which each node must fit, if the user set a bound
 * @param tileSize the tile size, if the user named one
 * @param variant which of its settings each operation takes, or its last
 * @param diskMemory the bound on all memory, if slow memory and the inputs are on a disk
 */
record Request(
    int shades,
    long cacheBytes,
    OptionalLong memoryBound,
    OptionalInt tileSize,
    int variant,
    OptionalLong diskMemory) {
  /** An operation has no tiling within the bound. */
  static final class TooLittleMemory extends RuntimeException {
    private static final long serialVersionUID = 1;

    final long leastBytes;

    TooLittleMemory(long leastBytes) {
      super(null, null, false, false);
      this.leastBytes = leastBytes;
    }
  }

  Request within(long bytes) {
    return new Request(shades, cacheBytes, OptionalLong.of(bytes), tileSize, variant, diskMemory);
  }

  Request variant(int other) {
    return new Request(shades, cacheBytes, memoryBound, tileSize, other, diskMemory);
  }

  /** Whether slow memory is a disk, which all shades share. */
  boolean onDisk() {
    return diskMemory.isPresent();
  }
}
