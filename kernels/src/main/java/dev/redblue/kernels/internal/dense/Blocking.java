package dev.redblue.kernels.internal.dense;

import dev.redblue.kernels.internal.layout.Cuts;
import java.util.ArrayList;
import java.util.List;

/**
 * A product's tiles grouped into tasks. A shade holds a block of the result while the operands
 * stream past, so larger blocks mean fewer loads, and blocks that share out evenly mean less
 * waiting. A small result of a deep product is better cut along the depth, and its parts added up.
 *
 * @param rows the rows of tiles cut into blocks
 * @param columns the columns of tiles cut into blocks
 * @param depth the steps cut into runs
 * @param cost an estimate of the time, in flops
 */
record Blocking(Cuts rows, Cuts columns, Cuts depth, double cost) {
  /** A typical g, in flops for an element. It only ranks blockings. */
  private static final double FLOPS_PER_MOVE = 50;

  /** The cheapest blocking that fits some bytes, or single tiles if none does. */
  static Blocking best(ProductGrid grid, int shades, long bytes, boolean triangle) {
    List<Side> heights = sides(grid.rows());
    List<Side> widths = sides(grid.columns());
    Cuts whole = Cuts.even(grid.depth().count(), 1, 1);
    Cuts split = Cuts.even(grid.depth().count(), shades, 1);
    Blocking best = of(grid, shades, triangle, heights.getLast(), widths.getLast(), whole);
    for (Side height : heights) {
      for (Side width : widths) {
        if (grid.memory(height.blocks.largest(), width.blocks.largest()) <= bytes) {
          for (Cuts depth : List.of(whole, split)) {
            Blocking blocking = of(grid, shades, triangle, height, width, depth);
            best = blocking.cost < best.cost ? blocking : best;
          }
        }
      }
    }
    return best;
  }

  private static Blocking of(
      ProductGrid grid, int shades, boolean triangle, Side height, Side width, Cuts runs) {
    long blocks = (long) height.blocks.count() * width.blocks.count();
    double depth = (double) grid.depth().length() * runs.largest() / runs.length();
    double area = (double) height.longest * width.longest;
    double traffic = (height.longest + width.longest) * depth + area * (runs.count() > 1 ? 4 : 1);
    double task = 2 * area * depth + FLOPS_PER_MOVE * traffic;
    double rounds = (double) Math.ceilDiv(blocks * runs.count(), shades);
    if (triangle) {
      // Its blocks are unequal, so a shade may get one more than its share unless it gets them all.
      boolean even = runs.count() == shades;
      rounds = blocks * runs.count() / 2.0 / shades + (even ? 0 : 0.5);
    }
    return new Blocking(height.blocks, width.blocks, runs, rounds * task);
  }

  /** For each size of block, the fewest blocks that reach it; single tiles come last. */
  private static List<Side> sides(Cuts tiles) {
    List<Side> sides = new ArrayList<>();
    for (int size = tiles.count(); size > 0; size = sides.getLast().blocks.largest() - 1) {
      Cuts blocks = Cuts.even(tiles.count(), Math.ceilDiv(tiles.count(), size), 1);
      long longest = 0;
      for (int block = 0; block < blocks.count(); block++) {
        longest =
            Math.max(
                longest,
                (long) tiles.start(blocks.start(block + 1)) - tiles.start(blocks.start(block)));
      }
      sides.add(new Side(blocks, longest));
    }
    return sides;
  }

  /** One dimension's blocks, with the elements that the longest spans. */
  private record Side(Cuts blocks, long longest) {}
}
