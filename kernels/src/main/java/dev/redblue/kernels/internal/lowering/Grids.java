package dev.redblue.kernels.internal.lowering;

import dev.redblue.array.Window;
import dev.redblue.kernels.internal.layout.Bounds;
import dev.redblue.kernels.internal.layout.Cuts;
import dev.redblue.kernels.internal.term.Term;
import java.util.ArrayList;
import java.util.List;

/**
 * The tiles of an array that no operation has cut: a few of them fit the private cache together.
 */
final class Grids {
  /** Bits that say along which axes an array's sources are contiguous. */
  static final int DOWN = 1;

  static final int ACROSS = 2;

  private static final int TILES_IN_CACHE = 8;
  private static final int TILES_IN_BOUND = 8;
  private static final int MANY_TILES = 1 << 12;
  private static final int MOST_TILES = 1 << 20;
  private static final int LEAST_SHARED_ELEMENTS = 1 << 12;
  private static final int LINE = 16;
  private static final int LEAST_ROWS = 4;
  private static final int LONG_ROW = 4096;

  private Grids() {}

  static List<Window> of(Term term, int contiguous, Request request) {
    long tile = request.cacheBytes() / TILES_IN_CACHE / term.type.bytes();
    tile = Math.max(tile, term.elements() / MANY_TILES);
    tile = Math.min(tile, Math.max(LEAST_SHARED_ELEMENTS, term.elements() / request.shades()));
    tile =
        Math.min(tile, request.memoryBound().orElse(1L << 30) / TILES_IN_BOUND / Double.BYTES / 2);
    tile = Math.max(tile, Math.max(LINE, term.elements() / MOST_TILES));
    boolean thin = term.columns < LINE && term.rows > term.columns;
    boolean flat = term.rows < LINE && term.columns > term.rows;
    boolean flipped = thin || (contiguous == DOWN && !flat);
    int height = flipped ? term.columns : term.rows;
    int width = flipped ? term.rows : term.columns;
    long widest =
        contiguous == (DOWN | ACROSS)
            ? (long) Math.sqrt((double) tile)
            : Math.min(tile / LEAST_ROWS, LONG_ROW);
    long lanes = Math.max(LINE, Math.max(widest, tile / height));
    Cuts across =
        Cuts.even(width, parts(width, lanes, height * lanes <= tile ? request.shades() : 1), LINE);
    long rows = Math.max(1, tile / Math.max(LINE, across.largest()));
    // Reductions take that many rows at a time.
    int unit = rows < LEAST_ROWS || height < 2 * LEAST_ROWS * request.shades() ? 1 : LEAST_ROWS;
    Cuts down = Cuts.even(height, parts(height, rows / unit * unit, request.shades()), unit);
    List<Window> windows = new ArrayList<>();
    for (int i = 0; i < down.count(); i++) {
      for (int j = 0; j < across.count(); j++) {
        Window window = Window.of(down.start(i), across.start(j), down.size(i), across.size(j));
        windows.add(flipped ? window.transposed() : window);
      }
    }
    return windows;
  }

  /** One part, or else a number of them that shares out evenly. */
  private static int parts(int length, long size, int shades) {
    int parts = (int) Math.ceilDiv(length, size);
    return parts == 1 ? 1 : Math.ceilDiv(parts, shades) * shades;
  }

  /** Whether windows that cover an array are a grid of rectangles within it. */
  static boolean isGrid(List<Window> windows, Bounds bounds) {
    return windows.stream().allMatch(window -> window.isRectangle() && bounds.contains(window))
        && ranges(windows, 0) * ranges(windows, 1) == windows.size();
  }

  private static long ranges(List<Window> windows, int axis) {
    return windows.stream()
        .mapToLong(w -> ((long) w.start(axis) << Integer.SIZE) | w.end(axis))
        .distinct()
        .count();
  }
}
