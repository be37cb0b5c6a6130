package dev.redblue.runtime.internal.predict;

import dev.redblue.runtime.internal.os.NativeMemory;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * The reuse distances at which operations are timed: from inside the first cache to far outside the
 * last. A level is a position on that scale, and may lie between two of them.
 */
public final class DistanceScale {
  /** The first level beyond the private cache. */
  static final int CACHE_EDGE = 3;

  private static final double[] IN_CACHES = {1 / 32.0, 0.25, 0.75, 1.5, 6, 24, 96};

  private final long[] bytes;

  /** The scale for a private cache of the given size, up to what a probe may take for a shade. */
  public DistanceScale(long cacheBytes, long mostBytes) {
    long most = Math.max(cacheBytes, Math.min(mostBytes, 128L << 20));
    bytes =
        Arrays.stream(IN_CACHES)
            .mapToLong(share -> (long) (share * cacheBytes))
            .filter(distance -> distance <= most)
            .toArray();
  }

  /** What probes on so many shades can spare for each, on the heap and off it. */
  public static long affordable(int shades) {
    return Math.min(Runtime.getRuntime().maxMemory(), NativeMemory.available()) / 4 / shades;
  }

  int count() {
    return bytes.length;
  }

  long bytes(int level) {
    return bytes[level];
  }

  /** Misses rise steeply past a cache's edge, but late while the shared cache fills. */
  double level(long distance) {
    int above = 0;
    while (above < bytes.length - 1 && distance > bytes[above]) {
      above++;
    }
    if (above == 0 || distance >= bytes[above]) {
      return above;
    }
    double high = (double) bytes[above];
    double low = (double) bytes[above - 1];
    boolean gentle = above == CACHE_EDGE + 2;
    return above
        - (gentle
            ? (high - distance) / (high - low)
            : Math.log(high / distance) / Math.log(high / low));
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
