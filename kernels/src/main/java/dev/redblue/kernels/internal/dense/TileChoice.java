package dev.redblue.kernels.internal.dense;

import dev.redblue.kernels.internal.Tiling;
import dev.redblue.kernels.internal.TilingRequest;
import dev.redblue.scheduler.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/** Picks the tile sizes of a dense workload that are worth predicting. */
final class TileChoice {
  /** Sizes that fill whole panels, then those for a fast memory too small for that. */
  private static final int[] SIZES = {1920, 960, 480, 336, 240, 192, 144, 96, 72, 48, 24, 12, 6};

  private static final int LARGEST = 8192;
  private static final int CANDIDATES = 2;

  /** Beyond so many nodes, planning takes long enough that larger tiles are the better deal. */
  private static final int MANY_NODES = 200_000;

  private static final int MOST_NODES = 4_000_000;

  /** Kernels prefetch, so fast memory may exceed the private cache, which saves loads. */
  private static final int CACHE_MULTIPLE = 16;

  /** With less than so many times the least memory, tiles are loaded for very little reuse. */
  private static final int ROOMY = 3;

  private TileChoice() {}

  /** The bytes of fast memory that a tiling may take. */
  static long budget(TilingRequest request) {
    long heapShare = Runtime.getRuntime().maxMemory() / 4 / request.shades();
    return request.fastMemory().orElse(Math.min(heapShare, CACHE_MULTIPLE * request.cacheBytes()));
  }

  /** The side of a square tile that takes half of the private cache. */
  static int cacheSide(TilingRequest request) {
    return (int) Math.sqrt(request.cacheBytes() / 2.0 / Double.BYTES);
  }

  /** The user's tile, or else the largest sizes up to the ideal one that suit the memory. */
  static List<Tiling> choose(TilingRequest request, int ideal, IntFunction<DenseTiling> cut) {
    if (request.tile().isPresent()) {
      return List.of(named(request, request.tile().getAsInt(), cut));
    }
    List<Tiling> chosen = new ArrayList<>();
    DenseTiling finest = null;
    int first = 0;
    while (first + 1 < SIZES.length && SIZES[first] > ideal) {
      first++;
    }
    DenseTiling tiling = cut.apply(SIZES[first]);
    while (first > 0 && tiling.nodes() > MANY_NODES) {
      tiling = cut.apply(SIZES[--first]);
    }
    for (int i = first; tiling.nodes() <= MOST_NODES; tiling = cut.apply(SIZES[i])) {
      boolean roomy = finest != null && ROOMY * finest.leastMemory() <= budget(request);
      if (!chosen.isEmpty()
          && (tiling.nodes() > MANY_NODES || (roomy && chosen.size() >= CANDIDATES))) {
        break;
      }
      if (finest == null || tiling.leastMemory() < finest.leastMemory()) {
        finest = tiling;
        if (tiling.leastMemory() <= budget(request)) {
          chosen.add(tiling);
        }
      }
      if (++i == SIZES.length) {
        break;
      }
    }
    if (finest == null) {
      throw new InputException("the problem is too large: it takes over " + MOST_NODES + " nodes");
    }
    return chosen.isEmpty() ? List.of(fitting(request, finest, "")) : chosen;
  }

  private static Tiling named(TilingRequest request, int tile, IntFunction<DenseTiling> cut) {
    if (tile < 1 || tile > LARGEST) {
      throw new InputException("the tile size must be from 1 to " + LARGEST + ", not " + tile);
    }
    DenseTiling tiling = cut.apply(tile);
    if (tiling.nodes() > MOST_NODES) {
      throw new InputException(
          "tiles of %d make about %.0f nodes, above the limit of %d: take larger tiles"
              .formatted(tile, tiling.nodes(), MOST_NODES));
    }
    return fitting(request, tiling, " for tiles of " + tile);
  }

  private static Tiling fitting(TilingRequest request, DenseTiling tiling, String qualifier) {
    if (tiling.leastMemory() > tiling.fastMemory()) {
      throw new InputException(
          "a fast memory of %d bytes is too small%s: the least that works is %d bytes"
              .formatted(budget(request), qualifier, tiling.leastMemory()));
    }
    return tiling;
  }
}
