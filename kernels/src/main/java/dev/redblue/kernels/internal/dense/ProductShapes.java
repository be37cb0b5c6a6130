package dev.redblue.kernels.internal.dense;

import dev.redblue.array.ElementType;
import dev.redblue.array.Tiler;
import dev.redblue.array.Window;
import dev.redblue.kernels.internal.layout.Copier;
import dev.redblue.kernels.internal.layout.Cuts;
import dev.redblue.kernels.internal.layout.PairedPanels;
import dev.redblue.kernels.internal.layout.Panels;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Chooses the tiles of a product. A tile of B takes three eighths of the private cache, and stays
 * there while tiles of A and of the result pass. Tiles nest with those in which the operands are
 * computed.
 */
final class ProductShapes {
  /** How many more rows of tiles than the fewest are tried for an even share. */
  private static final int SPARE_CUTS = 4;

  /** Past so many tiles for each shade, any grid shares out evenly. */
  private static final int PLENTY = 256;

  /** A lower band would use each element of B too seldom. */
  private static final int LOWEST_BAND = 48;

  /** A tile of the result takes at most this share of the private cache. */
  private static final int SUMS_IN_CACHE = 8;

  /** A deeper stripe of A would crowd the first-level cache. */
  private static final int DEEPEST = 400;

  private static final int FLAT_DEPTH = 64;

  private final ProductOperation product;
  private final Tiler tiler;
  private final ElementType type;
  private final int panel;
  private final int[] rowBorders;
  private final int[] depthBorders;
  private final int[] columnBorders;
  private final boolean aByDepth;

  /** Whether the result is made a band of whole rows at a time, with all of B in fast memory. */
  final boolean banded;

  ProductShapes(ProductOperation product, Tiler tiler) {
    this.product = product;
    this.tiler = tiler;
    type = ElementType.of(product.single(), false);
    List<Window> a = tiler.windows(0);
    List<Window> b = tiler.windows(1);
    rowBorders = borders(a, 0, product.rows());
    int[] alongA = borders(a, 1, product.depth());
    depthBorders = alongA.length > 0 ? alongA : borders(b, 0, product.depth());
    columnBorders = borders(b, 1, product.columns());
    aByDepth =
        !product.single() && (a.isEmpty() ? product.transposed() : a.getFirst().laneAxis() == 0);
    boolean wide = !aByDepth && Copier.LANES == 8;
    panel = product.single() ? PairedPanels.WIDTH : wide ? Panels.WIDE : Panels.WIDTH;
    long bytesOfB =
        (long) product.depth() * Panels.roundUp(product.columns(), panel) * type.bytes();
    banded =
        !product.symmetric()
            && (rowBorders.length > 0 || tiler.isReadInLines(1))
            && 2 * bytesOfB <= TileSizes.budget(tiler)
            && product.rows() >= LOWEST_BAND * tiler.shades();
  }

  /**
   * Where an operand's tiles start along an axis, and its end; nothing unless they are rectangles.
   */
  private static int[] borders(List<Window> windows, int axis, int length) {
    if (windows.isEmpty() || !windows.stream().allMatch(Window::isRectangle)) {
      return new int[0];
    }
    IntStream starts = windows.stream().mapToInt(window -> window.start(axis));
    return IntStream.concat(starts, IntStream.of(0, length)).sorted().distinct().toArray();
  }

  private int cacheSide() {
    return (int) Math.sqrt(0.225 * tiler.cacheBytes() / Double.BYTES);
  }

  ProductGrid choose() {
    int ideal = cacheSide();
    if (banded && rowBorders.length == 0) {
      long rowBytes = (long) Math.max(product.columns(), product.depth()) * type.bytes();
      ideal =
          Math.clamp(
              tiler.cacheBytes() * 3 / 2 / rowBytes,
              2 * LOWEST_BAND,
              Math.max(ideal, 2 * LOWEST_BAND));
    }
    return TileSizes.choose(tiler, ideal, this::grid);
  }

  private ProductGrid grid(int tile) {
    if (tiler.tileSize().isPresent() || tile < Panels.WIDTH) {
      int deep = tiler.tileSize().isPresent() ? tile : 2 * tile / 3;
      Cuts columns = Cuts.fixed(product.columns(), tile);
      // Such tiles are for a tight memory, where padding counts for more than speed.
      int width = columns.largest();
      boolean narrow = Panels.roundUp(width, Panels.WIDTH) < Panels.roundUp(width, panel);
      return new ProductGrid(
          tile,
          type,
          aByDepth,
          narrow && !product.single() ? Panels.WIDTH : panel,
          Cuts.fixed(product.rows(), tile),
          Cuts.fixed(product.depth(), deep),
          columns);
    }
    ProductGrid best = evenGrid(tile, 0);
    long budget = TileSizes.budget(tiler);
    if (banded
        || (long) best.rows().count() * best.columns().count() > (long) PLENTY * tiler.shades()
        || best.leastMemory() > budget) {
      return best;
    }
    double least = Double.POSITIVE_INFINITY;
    for (int more = 0; more < SPARE_CUTS * tiler.shades(); more += 1 + more / SPARE_CUTS) {
      ProductGrid candidate = evenGrid(tile, more);
      // Lower tiles use each element of B less often.
      double cost =
          Blocking.best(candidate, tiler.shades(), budget, product.symmetric()).cost()
              * (1 + 4.0 / candidate.rows().largest());
      if (cost < least) {
        least = cost;
        best = candidate;
      }
    }
    return best;
  }

  private ProductGrid grid(int tile, Cuts rows, Cuts depth, Cuts columns) {
    return new ProductGrid(tile, type, aByDepth, panel, rows, depth, columns);
  }

  private ProductGrid evenGrid(int tile, int moreRows) {
    // A tile is a sixteenth larger than its name, so that 240 also covers 256.
    int side = tile + Math.ceilDiv(tile, 15);
    int perDouble = product.single() ? 2 : 1;
    // A huge product takes cubes beyond the cache, to keep its graph small, and the kernel blocks.
    boolean huge =
        tile > cacheSide()
            && !banded
            && !product.symmetric()
            && Math.min(product.rows(), Math.min(product.depth(), product.columns())) >= side;
    boolean roomy =
        !huge
            && tile >= LOWEST_BAND
            && 64L * side * side * Double.BYTES <= 4 * TileSizes.budget(tiler);
    int deep = perDouble * (roomy ? Math.min(DEEPEST, 9 * side / 4) : 2 * side / 3);
    if (product.symmetric()) {
      Cuts sides =
          cuts(product.rows(), new int[0], roomy ? 3 * side / 4 : side, panel, moreRows, 1);
      return grid(
          tile,
          sides,
          cuts(
              product.depth(),
              depthBorders,
              roomy ? 2 * deep / 3 : deep,
              8 * perDouble,
              0,
              tiler.shades()),
          sides);
    }
    int unit = aByDepth ? Panels.WIDTH : Panels.STRIPE;
    Cuts rows = cuts(product.rows(), rowBorders, side, unit, moreRows, banded ? tiler.shades() : 1);
    // Where a dimension is short, the others may be longer.
    long area = roomy ? tiler.cacheBytes() / SUMS_IN_CACHE / type.bytes() : (long) side * side;
    // With few rows the time goes to packing B, which is quickest in long rows.
    boolean flat = roomy && product.rows() <= Panels.WIDTH && product.columns() > 2 * side;
    int narrow = Math.max(rows.largest(), Math.min(product.columns(), side / 2));
    Cuts depth =
        cuts(
            product.depth(),
            depthBorders,
            flat ? FLAT_DEPTH * perDouble : roomy ? (int) Math.max(deep, area / narrow) : deep,
            8 * perDouble,
            0,
            1);
    int wide =
        (int)
            Math.min(
                (roomy ? 2 : 1) * area / rows.largest(),
                (flat ? 2 : roomy ? 3 : 1) * area / depth.largest());
    wide = roomy && Copier.LANES == 1 ? Math.max(wide, RowUpdate.WIDTH) : wide;
    Cuts columns = cuts(product.columns(), columnBorders, Math.max(panel, wide), panel, 0, 1);
    if (!banded && rows.count() < tiler.shades() && columnBorders.length == 0) {
      columns = cuts(product.columns(), columnBorders, Math.max(panel, wide), panel, moreRows, 1);
    }
    return grid(tile, rows, depth, columns);
  }

  private static Cuts cuts(int length, int[] borders, int ideal, int unit, int more, int multiple) {
    if (borders.length > 0) {
      return Cuts.following(borders, ideal, 2 * ideal, unit);
    }
    return Cuts.even(length, Panels.roundUp(Math.ceilDiv(length, ideal) + more, multiple), unit);
  }
}
