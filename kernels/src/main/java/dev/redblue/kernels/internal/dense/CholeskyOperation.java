package dev.redblue.kernels.internal.dense;

import dev.redblue.array.Operation;
import dev.redblue.array.Tiler;
import dev.redblue.array.Window;
import dev.redblue.kernels.internal.dense.UpdateKernel.Start;
import dev.redblue.kernels.internal.layout.Cuts;
import dev.redblue.kernels.internal.layout.Panels;
import dev.redblue.runtime.Frame;
import dev.redblue.runtime.RawKernel;
import java.util.Arrays;

/**
 * The blocked, left-looking Cholesky factorisation, in doubles.
 *
 * <p>It computes U, the transpose of L, because the update kernel then reads both of its operands
 * in the layout that it writes. Running sums start from the negated matrix, so that updates add.
 *
 * <p>It finishes a band of U's rows at a time. A band's columns are dealt to the shades in rounds,
 * and a shade holds its columns' sums until they are final: first it adds every row above the band,
 * then the band's own rows as they are solved. No sum is ever saved.
 */
public record CholeskyOperation(int size) implements Operation {
  /** With fewer columns of tiles for each shade, the shades wait for one another too long. */
  private static final int COLUMNS_PER_SHADE = 4;

  private static final int LEAST_IDEAL_TILE = 72;

  @Override
  public String name() {
    return "cholesky";
  }

  @Override
  public void lay(Tiler tiler) {
    int shades = tiler.shades();
    int ideal =
        Math.min(
            SquareGrid.cacheSide(tiler),
            Math.max(LEAST_IDEAL_TILE, size / COLUMNS_PER_SHADE / shades));
    SquareGrid grid = TileSizes.choose(tiler, ideal, this::grid);
    long memory =
        (long)
            Math.min(
                Math.pow(grid.count() + 1.0, 2) * grid.tileBytes(),
                (double) TileSizes.budget(tiler));
    tiler.reserve(memory);
    long tiles = memory / grid.tileBytes();
    // A block of sums, a row of operands for each side and one output: (height + 1) (width + 1).
    int height = Math.clamp((long) Math.sqrt((double) tiles) - 1, 1, grid.count());
    int width = Math.clamp(tiles / (height + 1) - 1, 1, grid.count());
    Rounds rounds = new Rounds(tiler, grid);
    for (int top = 0; top < grid.count(); top += height) {
      int bottom = Math.min(grid.count(), top + height);
      for (int left = top; left < grid.count(); ) {
        int right = left + columnsInRound(grid.count() - left, bottom - left, shades, width);
        rounds.lay(top, bottom, left, right, width);
        left = right;
      }
    }
  }

  private SquareGrid grid(int tile) {
    Cuts cuts = Cuts.fixed(size, tile);
    return new SquareGrid(tile, cuts, cuts.count() * (cuts.count() + 1.0) / 2);
  }

  /**
   * Later rounds get a multiple of k. The first takes the odd columns, which its short ones at the
   * diagonal can balance, and it must cover the diagonal.
   */
  private static int columnsInRound(int remaining, int diagonal, int shades, int width) {
    int rounds = Math.ceilDiv(remaining, shades * width);
    int later =
        Math.min(
            Math.ceilDiv(remaining, shades) - Math.ceilDiv(remaining, shades * rounds),
            (rounds - 1) * width);
    return Math.max(diagonal, remaining - later * shades);
  }

  /** Takes over its input's room, and so gives a value a later place in the order. */
  private record Unchanged() implements RawKernel {
    @Override
    public void compute(Frame frame) {}

    @Override
    public int updates() {
      return 0;
    }

    @Override
    public String family() {
      return "unchanged";
    }
  }

  /** Lays some columns of one band at a time. */
  private static final class Rounds {
    private final Tiler tiler;
    private final SquareGrid grid;

    /** Each tile's running sum, and in the end the tile of U. */
    private final int[][] nodes;

    private final int[] owners;
    private int stage;

    Rounds(Tiler tiler, SquareGrid grid) {
      this.tiler = tiler;
      this.grid = grid;
      nodes = new int[grid.count()][grid.count()];
      owners = new int[grid.count()];
    }

    void lay(int top, int bottom, int left, int right, int width) {
      deal(top, bottom, left, right, width);
      for (int row = top; row < bottom; row++) {
        for (int column = Math.max(left, row); column < right; column++) {
          nodes[row][column] = tiler.read(0, window(row, column), grid.layout(row, column));
        }
      }
      if (left == 0) {
        factor(0);
        stage++;
      }
      for (int step = 0; step < bottom; step++) {
        for (int column = Math.max(left, step + 1); step >= top && column < right; column++) {
          solve(step, column);
        }
        stage++;
        for (int row = Math.max(top, step + 1); row < bottom; row++) {
          for (int column = Math.max(left, row); column < right; column++) {
            update(row, column, step);
          }
          // The next diagonal tile is factored at once: its half-size update leaves the time.
          if (row == step + 1 && row >= left) {
            factor(row);
          }
        }
        stage++;
      }
      if (writesLate()) {
        writeRound(top, bottom, left, right);
      }
    }

    /** Gives each column, the tallest first, to the shade with the least work and room for it. */
    private void deal(int top, int bottom, int left, int right, int width) {
      long[] work = new long[tiler.shades()];
      int[] room = new int[work.length];
      Arrays.fill(room, width);
      for (int column = right - 1; column >= left; column--) {
        int idlest = 0;
        for (int shade = 1; shade < work.length; shade++) {
          if (room[idlest] == 0 || (room[shade] > 0 && work[shade] < work[idlest])) {
            idlest = shade;
          }
        }
        owners[column] = idlest;
        room[idlest]--;
        work[idlest] += column < bottom ? 2L * (column - top) + 1 : 2L * (bottom - top);
      }
    }

    /** A tile of U, as the part of the lower triangle that it mirrors. */
    private Window window(int row, int column) {
      return ProductOperation.window(grid.cuts(), row, grid.cuts(), column).transposed();
    }

    private void update(int row, int column, int step) {
      Panels sum = grid.layout(row, column);
      Panels a = grid.layout(step, row);
      UpdateKernel kernel =
          new UpdateKernel(
              a,
              Panels.WIDTH,
              sum,
              sum.rows(),
              a.height(),
              sum.columns(),
              step == 0 ? Start.NEGATED : Start.SUM,
              row == column);
      tiler.task(stage, owners[column]);
      String name = " update[" + column + "," + row + "]." + step;
      nodes[row][column] =
          tiler.node(
              name,
              sum.length(),
              kernel.work(),
              kernel,
              nodes[step][row],
              nodes[step][column],
              nodes[row][column]);
    }

    private void factor(int row) {
      Panels layout = grid.layout(row, row);
      FactorKernel kernel = new FactorKernel(layout, grid.cuts().start(row), row == 0);
      tiler.task(stage, owners[row]);
      nodes[row][row] =
          tiler.node(
              " factor[" + row + "]", layout.length(), kernel.work(), kernel, nodes[row][row]);
      finish(row, row);
    }

    private void solve(int row, int column) {
      Panels layout = grid.layout(row, column);
      SolveKernel kernel = new SolveKernel(layout, true, row == 0, grid.cuts().start(row));
      tiler.task(stage, owners[column]);
      String name = " solve[" + column + "," + row + "]";
      nodes[row][column] =
          tiler.node(
              name, layout.length(), kernel.work(), kernel, nodes[row][row], nodes[row][column]);
      finish(row, column);
    }

    private void finish(int row, int column) {
      if (!writesLate()) {
        write(nodes[row][column], row, column);
      }
    }

    private void write(int node, int row, int column) {
      tiler.write(node, window(row, column), grid.layout(row, column));
      if (row != column) {
        tiler.writeZeros(window(row, column).transposed());
      }
    }

    private boolean writesLate() {
      return tiler.isOnDisk() && tiler.isOnlyOutput();
    }

    /** A column's tiles are neighbours in L's rows, so they go to a file together. */
    private void writeRound(int top, int bottom, int left, int right) {
      for (int column = left; column < right; column++) {
        tiler.task(stage, owners[column]);
        for (int row = top; row < Math.min(bottom, column + 1); row++) {
          String name = " final[" + column + "," + row + "]";
          int length = grid.layout(row, column).length();
          write(tiler.node(name, length, 1, new Unchanged(), nodes[row][column]), row, column);
        }
      }
      stage++;
    }
  }
}
