package dev.redblue.kernels.internal.fft;

import dev.redblue.array.Tiler;
import dev.redblue.runtime.TaskGraph;
import dev.redblue.scheduler.InputException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Chooses the digits of a line, or of a grid if it has several rows: the fewest passes whose blocks
 * fit.
 *
 * @param lines how many such transforms there are side by side
 */
record Splits(int rows, int columns, boolean real, int lines) {
  static final int NARROWEST = Butterflies.WIDEST_CELL / 2;
  static final List<Integer> WIDTHS = List.of(32, 16, NARROWEST);

  private static final int WIDEST = 1024;

  /** Up to so many elements, one shade also tries every width up to the next. */
  private static final int SMALL = 1 << 16;

  private static final int WIDEST_SMALL = 64;

  private static final int CANDIDATES = 2;

  /** Blocks of several private caches still beat a further pass through slow memory. */
  private static final int CACHES = 6;

  /** A narrower tiling with more pieces than this would take long to plan, and then lose. */
  private static final long MANY_PIECES = 1 << 12;

  /**
   * A file is read in rows of so many blocks side by side. With fewer, a further pass is cheaper.
   */
  private static final int BLOCKS_IN_MEMORY = 8;

  private static final long MOST_PIECES = 1 << 17;

  /** The bytes that a block with its inputs may take. */
  static long allowed(Tiler tiler) {
    return tiler.memoryBound().orElse(CACHES * tiler.cacheBytes());
  }

  /** The lanes of a block, if the user named them. */
  static int namedWidth(Tiler tiler) {
    int tile = tiler.tileSize().orElseThrow();
    if (tile < 1 || tile > WIDEST) {
      throw new InputException(
          "an FFT's tile, the lines in a block, must be from 1 to %d, not %d"
              .formatted(WIDEST, tile));
    }
    return Math.ceilDiv(tile, NARROWEST) * NARROWEST;
  }

  Digits choose(Tiler tiler) {
    List<Integer> widths = tiler.tileSize().isPresent() ? List.of(namedWidth(tiler)) : WIDTHS;
    long least =
        widths.stream()
            .flatMap(width -> all(width).stream())
            .mapToLong(Digits::bytes)
            .min()
            .orElseThrow();
    if (least > (long) TaskGraph.MAX_LENGTH * Double.BYTES) {
      throw new InputException(
          "the FFT needs blocks of %d bytes, more than a worker can hold".formatted(least));
    } else if (least > tiler.memoryBound().orElse(least)) {
      throw tiler.tooLittleMemory(least);
    }
    long allowed =
        Math.max(
            least,
            tiler.isOnDisk()
                ? Math.min(allowed(tiler), allowed(tiler) / BLOCKS_IN_MEMORY * tiler.shades())
                : allowed(tiler));
    if (tiler.shades() == 1 && tiler.tileSize().isEmpty() && (long) rows * columns <= SMALL) {
      // Padding and the calls for each row weigh most here, and any width stays in the cache.
      return IntStream.rangeClosed(1, WIDEST_SMALL / NARROWEST)
          .mapToObj(cells -> all(cells * NARROWEST))
          .flatMap(List::stream)
          .filter(digits -> digits.bytes() <= allowed)
          .min(Comparator.comparingDouble(Digits::effort))
          .orElseThrow();
    }
    List<Digits> chosen = new ArrayList<>();
    for (int width : widths) {
      all(width).stream()
          .filter(digits -> digits.bytes() <= allowed)
          .findFirst()
          .filter(
              digits ->
                  chosen.isEmpty()
                      || (chosen.size() < CANDIDATES && digits.pieces() * lines <= MANY_PIECES))
          .filter(digits -> width == widths.getLast() || isFilled(digits, tiler.shades()))
          .ifPresent(chosen::add);
    }
    return tiler.memoryBound().isEmpty() || tiler.tileSize().isPresent()
        ? tiler.choose(chosen)
        : widened(tiler.choose(chosen), allowed);
  }

  /**
   * A huge transform takes wider blocks, as far as they fit, or its graph would fill the memory.
   */
  private Digits widened(Digits digits, long allowed) {
    if (digits.pieces() * lines <= MOST_PIECES || digits.width() >= WIDEST) {
      return digits;
    }
    return all(2 * digits.width()).stream()
        .filter(wider -> wider.bytes() <= allowed && wider.last() <= digits.last())
        .findFirst()
        .map(wider -> widened(wider, allowed))
        .orElse(digits);
  }

  /** Whether the blocks are data rather than padding, and enough for every shade. */
  private boolean isFilled(Digits digits, int shades) {
    int shorter = Math.min(digits.frequencies(0), digits.frequencies(digits.last()));
    return shorter >= digits.width()
        && (long) shorter * digits.middles() * lines >= 2L * shades * digits.width();
  }

  /** The ways to split at one width, by rising number of passes, while the blocks shrink. */
  private List<Digits> all(int width) {
    List<Digits> splits = new ArrayList<>();
    int rowMiddles = 0;
    for (int middles = 0; middles < Integer.SIZE; middles++) {
      Digits digits =
          rows == 1
              ? Digits.ofLine(columns, real, middles, width)
              : Digits.ofGrid(rows, rowMiddles, columns, middles - rowMiddles, width);
      boolean padded =
          digits.frequencies(0) < width / 2 && digits.frequencies(digits.last()) < width;
      if (splits.isEmpty() || (digits.bytes() < splits.getLast().bytes() && !padded)) {
        splits.add(digits);
      }
      boolean rowsAreLarger =
          digits.largestBlock(0, digits.firstAxis()) == digits.largestBlock(0, digits.last() + 1);
      rowMiddles += rowsAreLarger ? 1 : 0;
    }
    return splits;
  }
}
