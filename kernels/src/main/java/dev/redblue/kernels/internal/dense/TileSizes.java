package dev.redblue.kernels.internal.dense;

import dev.redblue.array.Tiler;
import dev.redblue.kernels.internal.lowering.MemoryBudget;
import dev.redblue.scheduler.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/** Picks the tile sizes of a dense operation that are worth predicting. */
final class TileSizes {
  /** Sizes that fill whole panels, then those for a fast memory too small for that. */
  private static final int[] SIZES = {1920, 960, 480, 336, 240, 192, 144, 96, 72, 48, 24, 12, 6};

  private static final int LARGEST = 8192;
  private static final int CANDIDATES = 2;

  /** Beyond so many nodes, planning takes long enough that larger tiles are the better deal. */
  private static final int MANY_NODES = 100_000;

  private static final int MOST_NODES = 4_000_000;

  /** With less than so many times the least memory, tiles are loaded for very little reuse. */
  private static final int ROOMY = 3;

  /** A way to cut an operation, which can tell its needs without laying a node. */
  interface Tiling {
    int tile();

    /** Roughly the number of nodes. */
    double nodes();

    /** The bytes of its largest node with its inputs and scratch. */
    long leastMemory();
  }

  private TileSizes() {}

  /** The bytes of fast memory that an operation may take. */
  static long budget(Tiler tiler) {
    return MemoryBudget.of(tiler.memoryBound(), tiler.shades(), tiler.cacheBytes());
  }

  /** The user's tile, or else one of the largest sizes up to the ideal that suit the memory. */
  static <T extends Tiling> T choose(Tiler tiler, int ideal, IntFunction<T> cut) {
    T tiling =
        tiler.choose(
            tiler.tileSize().isPresent()
                ? List.of(named(tiler, cut))
                : suitable(tiler, ideal, cut));
    if (tiling.leastMemory() > tiler.memoryBound().orElse(Long.MAX_VALUE)) {
      throw tiler.tooLittleMemory(tiling.leastMemory());
    }
    tiler.reportTileSize(tiling.tile());
    return tiling;
  }

  private static <T extends Tiling> List<T> suitable(Tiler tiler, int ideal, IntFunction<T> cut) {
    List<T> chosen = new ArrayList<>();
    T finest = null;
    int first = 0;
    while (first + 1 < SIZES.length && SIZES[first] > ideal) {
      first++;
    }
    T tiling = cut.apply(SIZES[first]);
    while (first > 0 && tiling.nodes() > MANY_NODES) {
      tiling = cut.apply(SIZES[--first]);
    }
    for (int i = first; tiling.nodes() <= MOST_NODES; tiling = cut.apply(SIZES[i])) {
      boolean roomy = finest != null && ROOMY * finest.leastMemory() <= budget(tiler);
      if (!chosen.isEmpty()
          && (tiling.nodes() > MANY_NODES
              || (roomy && (chosen.size() >= CANDIDATES || SIZES[i] < 48)))) {
        break;
      }
      if (finest == null || tiling.leastMemory() < finest.leastMemory()) {
        finest = tiling;
        if (tiling.leastMemory() <= budget(tiler)) {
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
    return chosen.isEmpty() ? List.of(finest) : chosen;
  }

  private static <T extends Tiling> T named(Tiler tiler, IntFunction<T> cut) {
    int tile = tiler.tileSize().orElseThrow();
    if (tile < 1 || tile > LARGEST) {
      throw new InputException("the tile size must be from 1 to " + LARGEST + ", not " + tile);
    }
    T tiling = cut.apply(tile);
    if (tiling.nodes() > MOST_NODES) {
      throw new InputException(
          "tiles of %d make about %.0f nodes, above the limit of %d: take larger tiles"
              .formatted(tile, tiling.nodes(), MOST_NODES));
    }
    return tiling;
  }
}
