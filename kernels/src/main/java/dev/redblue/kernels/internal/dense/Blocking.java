package dev.redblue.kernels.internal.dense;

import dev.redblue.scheduler.Machine;
import java.util.ArrayList;
import java.util.List;

/**
 * The result's tiles grouped into blocks. A shade holds one block while the operands stream past,
 * so larger blocks mean fewer loads, and blocks that share out evenly mean less waiting.
 *
 * @param rows the rows of tiles cut into blocks
 * @param columns the columns of tiles cut into blocks
 * @param cost an estimate of the strategy's cost
 */
record Blocking(Cuts rows, Cuts columns, double cost) {
  /** The unit of the model's sizes and traffic. */
  static final int LINE_BYTES = 64;

  /** The cheapest blocking that fits in r, or single tiles if none does. */
  static Blocking best(ProductGrid grid, Machine machine) {
    List<Side> heights = sides(grid.rows(), Block.ROWS);
    List<Side> widths = sides(grid.columns(), Panels.WIDTH);
    Blocking best = of(grid, machine, heights.getLast(), widths.getLast());
    for (Side height : heights) {
      for (Side width : widths) {
        long bytes = grid.memory(height.blocks.largest(), width.blocks.largest());
        if (bytes / LINE_BYTES <= machine.memory()) {
          Blocking blocking = of(grid, machine, height, width);
          best = blocking.cost < best.cost ? blocking : best;
        }
      }
    }
    return best;
  }

  private static Blocking of(ProductGrid grid, Machine machine, Side height, Side width) {
    long blocks = (long) height.blocks.count() * width.blocks.count();
    double depth = grid.depth().start(grid.depth().count());
    double area = (double) height.longest * width.longest;
    double traffic = ((height.longest + width.longest) * depth + area) * Double.BYTES / LINE_BYTES;
    double round =
        2 * area * depth + machine.g() * traffic + machine.latency() * grid.depth().count();
    return new Blocking(
        height.blocks, width.blocks, Math.ceilDiv(blocks, machine.shades()) * round);
  }

  /** For each size of block, the fewest blocks that reach it; single tiles come last. */
  private static List<Side> sides(Cuts tiles, int unit) {
    List<Side> sides = new ArrayList<>();
    for (int size = tiles.count(); size > 0; size = sides.getLast().blocks.largest() - 1) {
      Cuts blocks = Cuts.even(tiles.count(), Math.ceilDiv(tiles.count(), size), 1);
      long longest = 0;
      for (int block = 0; block < blocks.count(); block++) {
        long length =
            (long) tiles.start(blocks.start(block + 1)) - tiles.start(blocks.start(block));
        longest = Math.max(longest, Math.ceilDiv(length, unit) * unit);
      }
      sides.add(new Side(blocks, longest));
    }
    return sides;
  }

  /** One dimension's blocks, with the elements that the longest spans. */
  private record Side(Cuts blocks, long longest) {}
}
