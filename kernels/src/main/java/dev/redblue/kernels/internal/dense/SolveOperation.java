package dev.redblue.kernels.internal.dense;

import dev.redblue.array.Operation;
import dev.redblue.array.Tiler;
import dev.redblue.array.Window;
import dev.redblue.kernels.internal.dense.UpdateKernel.Start;
import dev.redblue.kernels.internal.layout.Cuts;
import dev.redblue.kernels.internal.layout.Panels;
import java.util.List;

/**
 * Solves T X = B for a dense triangle T, by blocked substitution in doubles. Each column of tiles
 * is a task. The other triangle of T has no effect.
 */
public record SolveOperation(int size, int sides, boolean lower) implements Operation {
  @Override
  public String name() {
    return lower ? "solve_lower" : "solve_upper";
  }

  /** The tiles of T, and the columns of B. */
  private record Grid(SquareGrid square, Cuts columns) implements TileSizes.Tiling {
    @Override
    public int tile() {
      return square.tile();
    }

    @Override
    public double nodes() {
      return square.chains() * (columns.count() + 1.0);
    }

    @Override
    public long leastMemory() {
      long sum =
          (long) Panels.accumulator(square.cuts().largest(), columns.largest()).length()
              * Double.BYTES;
      return square.tileBytes() + (square.count() > 1 ? 3 : 2) * sum;
    }
  }

  @Override
  public void lay(Tiler tiler) {
    Grid grid = TileSizes.choose(tiler, idealTile(tiler), tile -> grid(tile, tiler.shades()));
    for (int column = 0; column < grid.columns.count(); column++) {
      tiler.task(0);
      layColumn(tiler, grid, column);
    }
  }

  /** A factor comes in tiles of one size, which can be read as they are. */
  private static int idealTile(Tiler tiler) {
    List<Window> computed = tiler.windows(0);
    int own = computed.stream().mapToInt(Window::rows).max().orElse(0);
    return own >= Panels.WIDTH
        ? Math.min(own, SquareGrid.cacheSide(tiler))
        : SquareGrid.cacheSide(tiler);
  }

  private Grid grid(int tile, int shades) {
    Cuts cuts = Cuts.fixed(size, tile);
    Cuts columns =
        Cuts.even(sides, Panels.roundUp(Math.ceilDiv(sides, tile), shades), Panels.WIDTH);
    return new Grid(new SquareGrid(tile, cuts, cuts.count() * (cuts.count() + 1.0) / 2), columns);
  }

  private void layColumn(Tiler tiler, Grid grid, int column) {
    Cuts cuts = grid.square.cuts();
    int[] solved = new int[cuts.count()];
    for (int done = 0; done < solved.length; done++) {
      int row = lower ? done : solved.length - 1 - done;
      Window window = ProductOperation.window(cuts, row, grid.columns, column);
      Panels layout = Panels.accumulator(window.rows(), window.lanes());
      int sum = tiler.read(1, window, layout);
      for (int earlier = 0; earlier < done; earlier++) {
        int step = lower ? earlier : solved.length - 1 - earlier;
        Panels a = grid.square.layout(step, row);
        UpdateKernel kernel =
            new UpdateKernel(
                a,
                Panels.WIDTH,
                layout,
                layout.rows(),
                a.height(),
                layout.columns(),
                earlier == 0 ? Start.NEGATED : Start.SUM,
                false);
        sum =
            tiler.node(
                window + "." + step,
                layout.length(),
                kernel.work(),
                kernel,
                triangle(tiler, grid, row, step),
                solved[step],
                sum);
      }
      SolveKernel kernel = new SolveKernel(layout, lower, done == 0, cuts.start(row));
      solved[row] =
          tiler.node(
              window.toString(),
              layout.length(),
              kernel.work(),
              kernel,
              triangle(tiler, grid, row, row),
              sum);
      tiler.write(solved[row], window, layout);
    }
  }

  /** A tile of T, transposed. */
  private static int triangle(Tiler tiler, Grid grid, int row, int column) {
    Cuts cuts = grid.square.cuts();
    return tiler.read(
        0,
        ProductOperation.window(cuts, row, cuts, column).flipped(),
        grid.square.layout(/* row= */ column, /* column= */ row));
  }
}
