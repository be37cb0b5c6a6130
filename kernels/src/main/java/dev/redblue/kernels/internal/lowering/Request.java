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
 * @param onDisk whether slow memory and the inputs are on a disk, which all shades share
 */
record Request(
    int shades,
    long cacheBytes,
    OptionalLong memoryBound,
    OptionalInt tileSize,
    int variant,
    boolean onDisk) {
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
    return new Request(shades, cacheBytes, OptionalLong.of(bytes), tileSize, variant, onDisk);
  }

  Request variant(int other) {
    return new Request(shades, cacheBytes, memoryBound, tileSize, other, onDisk);
  }
}
