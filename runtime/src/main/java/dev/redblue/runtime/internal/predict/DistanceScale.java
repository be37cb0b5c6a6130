package dev.redblue.runtime.internal.predict;

import dev.redblue.runtime.internal.os.NativeMemory;
import dev.redblue.runtime.internal.os.Topology;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;

/**
 * The reuse distances at which operations are timed: from inside the first cache to far outside the
 * last. A level is a position on that scale, and may lie between two of them.
 */
public final class DistanceScale {
  /** The first level beyond the private cache. */
  static final int CACHE_EDGE = 3;

  private static final double[] IN_CACHES = {1 / 32.0, 0.25, 0.75, 1.5, 6};

  /**
   * The same for a shade's share of the last cache, which is taken to be so many private ones at
   * least.
   */
  private static final double[] IN_LAST_CACHE = {0.75, 3};

  private static final int LEAST_SHARE = 16;
  private static final long FARTHEST = 128 << 20;

  /** Beyond this distance, lines have gone back to main memory. */
  final long lastCacheBytes;

  private final long[] bytes;

  /** The scale for so many shades, up to what a probe may take for each. */
  public DistanceScale(Topology topology, int shades, long mostBytes) {
    long cacheBytes = topology.cacheBytes();
    long most = Math.max(cacheBytes, Math.min(mostBytes, FARTHEST));
    long share =
        Math.max(
            LEAST_SHARE * cacheBytes, Math.min(topology.lastCacheBytes() / shades, FARTHEST / 3));
    lastCacheBytes = (long) (IN_LAST_CACHE[0] * share);
    bytes =
        DoubleStream.concat(
                Arrays.stream(IN_CACHES).map(times -> times * cacheBytes),
                Arrays.stream(IN_LAST_CACHE).map(times -> times * share))
            .mapToLong(distance -> (long) distance)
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
