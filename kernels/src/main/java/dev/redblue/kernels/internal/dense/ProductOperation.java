package dev.redblue.kernels.internal.dense;

import dev.redblue.array.Layout;
import dev.redblue.array.Operation;
import dev.redblue.array.RowMajor;
import dev.redblue.array.Tiler;
import dev.redblue.array.Window;
import dev.redblue.kernels.internal.dense.UpdateKernel.Start;
import dev.redblue.kernels.internal.layout.Cuts;
import dev.redblue.kernels.internal.reduction.CombineKernel;
import dev.redblue.kernels.internal.reduction.Reducer;

/**
 * The product of A, of rows x depth, and B, of depth x columns: for each tile of the result, a
 * chain of updates along the depth.
 *
 * @param transposed whether A is the transpose of an array, and so best read down its columns
 * @param symmetric whether B is A's transpose, so that only the upper tiles need computing
 */
public record ProductOperation(
    int rows, int depth, int columns, boolean single, boolean transposed, boolean symmetric)
    implements Operation {
  @Override
  public String name() {
    return "matmul";
  }

  @Override
  public boolean readsLines(int operand, int axis) {
    return operand == 0 && axis == 1;
  }

  @Override
  public void lay(Tiler tiler) {
    ProductShapes shapes = new ProductShapes(this, tiler);
    ProductGrid grid = shapes.choose();
    Blocking blocking =
        shapes.banded
            ? new Blocking(
                each(grid.rows()), each(grid.columns()), Cuts.even(grid.depth().count(), 1, 1), 0)
            : Blocking.best(grid, tiler.shades(), TileSizes.budget(tiler), symmetric);
    int[][][] sums = new int[blocking.depth().count()][grid.rows().count()][grid.columns().count()];
    for (int run = 0; run < sums.length; run++) {
      for (int down = 0; down < blocking.rows().count(); down++) {
        for (int across = 0; across < blocking.columns().count(); across++) {
          tiler.task(0);
          layBlock(tiler, grid, blocking, run, down, across, sums[run]);
        }
      }
    }
    for (int row = 0; row < grid.rows().count(); row++) {
      for (int column = symmetric ? row : 0; column < grid.columns().count(); column++) {
        finish(tiler, grid, sums, row, column);
      }
    }
  }

  private static Cuts each(Cuts tiles) {
    return Cuts.even(tiles.count(), tiles.count(), 1);
  }

  /** Column by column within a step, because the kernel wants its tile of B in the cache. */
  private void layBlock(
      Tiler tiler,
      ProductGrid grid,
      Blocking blocking,
      int run,
      int down,
      int across,
      int[][] sums) {
    int first = blocking.depth().start(run);
    for (int step = first; step < blocking.depth().start(run + 1); step++) {
      int right = blocking.columns().start(across + 1);
      for (int column = blocking.columns().start(across); column < right; column++) {
        int bottom = blocking.rows().start(down + 1);
        bottom = symmetric ? Math.min(bottom, column + 1) : bottom;
        for (int row = blocking.rows().start(down); row < bottom; row++) {
          sums[row][column] =
              update(tiler, grid, row, step, column, step == first ? -1 : sums[row][column]);
        }
      }
    }
  }

  private int update(Tiler tiler, ProductGrid grid, int row, int step, int column, int sum) {
    int height = grid.rows().size(row);
    int steps = grid.depth().size(step);
    int width = grid.columns().size(column);
    Window inA = window(grid.rows(), row, grid.depth(), step);
    Layout layoutOfA = grid.layoutOfA(height, steps);
    int a = tiler.read(0, grid.aByDepth() ? inA.flipped() : inA, layoutOfA);
    Layout layoutOfB = grid.layoutOfB(steps, width);
    int b = tiler.read(1, window(grid.depth(), step, grid.columns(), column), layoutOfB);
    RowMajor layout = grid.layoutOfSum(height, width);
    UpdateKernel kernel =
        new UpdateKernel(
            layoutOfA,
            grid.panel(),
            layout,
            height,
            steps,
            width,
            sum < 0 ? Start.ZERO : Start.SUM,
            symmetric && row == column,
            tiler.cacheBytes());
    int[] inputs = sum < 0 ? new int[] {a, b} : new int[] {a, b, sum};
    return tiler.node(
        "[" + row + "," + column + "]." + step, layout.length(), kernel.work(), kernel, inputs);
  }

  private void finish(Tiler tiler, ProductGrid grid, int[][][] sums, int row, int column) {
    Window window = window(grid.rows(), row, grid.columns(), column);
    RowMajor layout = grid.layoutOfSum(window.rows(), window.lanes());
    int sum = sums[0][row][column];
    tiler.task(1);
    for (int run = 1; run < sums.length; run++) {
      CombineKernel kernel = new CombineKernel(Reducer.SUM, single);
      sum =
          tiler.node(
              window + "+" + run,
              layout.length(),
              16L * layout.length(),
              kernel,
              sum,
              sums[run][row][column]);
    }
    if (symmetric && row == column) {
      MirrorKernel kernel = new MirrorKernel(layout);
      sum = tiler.node(window + " mirrored", layout.length(), kernel.work(), kernel, sum);
    } else if (symmetric) {
      tiler.write(sum, window.transposed(), layout);
    }
    tiler.write(sum, window, layout);
  }

  static Window window(Cuts rows, int row, Cuts columns, int column) {
    return Window.of(rows.start(row), columns.start(column), rows.size(row), columns.size(column));
  }
}
