package dev.redblue.runtime.internal.predict;

import dev.redblue.runtime.internal.os.Memory;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * The reuse distances at which operations are timed: from inside the first cache to far outside the
 * last. A level is a position on that scale, and may lie between two of them.
 */
public final class Distances {
  /** The first level beyond the private cache. */
  static final int CACHE_EDGE = 3;

  private static final double[] IN_CACHES = {1 / 32.0, 0.25, 0.75, 1.5, 6, 24, 96};

  private final long[] bytes;

  /** The scale for a private cache of the given size, up to what a probe may take for a shade. */
  public Distances(long cacheBytes, long mostBytes) {
    long most = Math.max(cacheBytes, Math.min(mostBytes, 128L << 20));
    bytes =
        Arrays.stream(IN_CACHES)
            .mapToLong(share -> (long) (share * cacheBytes))
            .filter(distance -> distance <= most)
            .toArray();
  }

  /** What probes on so many shades can spare for each, on the heap and off it. */
  public static long affordable(int shades) {
    return Math.min(Runtime.getRuntime().maxMemory(), Memory.available()) / 4 / shades;
  }

  int count() {
    return bytes.length;
  }

  long bytes(int level) {
    return bytes[level];
  }

  double level(long distance) {
    for (int level = 0; level < bytes.length; level++) {
      if (distance <= bytes[level]) {
        return level == 0
            ? 0
            : level
                - Math.log((double) bytes[level] / distance)
                    / Math.log((double) bytes[level] / bytes[level - 1]);
      }
    }
    return bytes.length - 1;
  }

  /** Interpolates, and asks for no point that has next to no weight, since each may be a probe. */
  static double between(double position, IntToDoubleFunction atPoint) {
    int below = (int) position;
    double above = position - below;
    if (above < 0.02 || above > 0.98) {
      return atPoint.applyAsDouble((int) Math.round(position));
    }
    return (1 - above) * atPoint.applyAsDouble(below) + above * atPoint.applyAsDouble(below + 1);
  }
}
