package dev.redblue.kernels.internal.dense;

import dev.redblue.scheduler.Problem;
import dev.redblue.scheduler.Scheduler;
import dev.redblue.scheduler.Strategy;
import java.util.Arrays;

/**
 * The blocked, left-looking strategy for a factorisation.
 *
 * <p>It finishes a band of rows at a time. A band's columns are dealt to the shades in rounds, and
 * a shade holds its columns' sums until they are final: first it adds every row above the band,
 * then the band's own rows as they are solved. No sum is ever saved.
 */
record CholeskyScheduler(CholeskyGrid grid) implements Scheduler {
  @Override
  public Strategy schedule(Problem problem) {
    int shades = problem.machine().shades();
    long tiles = problem.machine().memory() / (grid.tileBytes() / Blocking.LINE_BYTES);
    // A block of sums, a row of operands for each side and one output: (height + 1) (width + 1).
    int height = Math.clamp((long) Math.sqrt((double) tiles) - 1, 1, grid.count());
    int width = Math.clamp(tiles / (height + 1) - 1, 1, grid.count());
    Waves waves = new Waves(problem);
    for (int top = 0; top < grid.count(); top += height) {
      int bottom = Math.min(grid.count(), top + height);
      for (int left = top; left < grid.count(); ) {
        int right = left + columnsInRound(grid.count() - left, bottom - left, shades, width);
        new Round(waves, top, bottom, left, right, shades, width).write();
        left = right;
      }
    }
    return waves.finish();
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

  /** Some columns of one band. */
  private final class Round {
    private final Waves waves;
    private final int top;
    private final int bottom;
    private final int left;
    private final int right;
    private final int[] owners;

    Round(Waves waves, int top, int bottom, int left, int right, int shades, int width) {
      this.waves = waves;
      this.top = top;
      this.bottom = bottom;
      this.left = left;
      this.right = right;
      owners = deal(shades, width);
    }

    /** Gives each column, the tallest first, to the shade with the least work and room for it. */
    private int[] deal(int shades, int width) {
      int[] dealt = new int[right - left];
      long[] work = new long[shades];
      int[] room = new int[shades];
      Arrays.fill(room, width);
      for (int column = right - 1; column >= left; column--) {
        int idlest = 0;
        for (int shade = 1; shade < shades; shade++) {
          if (room[idlest] == 0 || (room[shade] > 0 && work[shade] < work[idlest])) {
            idlest = shade;
          }
        }
        dealt[column - left] = idlest;
        room[idlest]--;
        work[idlest] += column < bottom ? 2L * (column - top) + 1 : 2L * (bottom - top);
      }
      return dealt;
    }

    void write() {
      for (int step = 0; step < bottom; step++) {
        if (step >= top) {
          solve(step);
        }
        update(step);
      }
    }

    private void solve(int row) {
      if (row == 0 && left == 0) {
        compute(0, grid.factor(0, 0));
        waves.barrier();
      }
      for (int column = Math.max(left, row + 1); column < right; column++) {
        compute(column, grid.factor(row, column));
      }
      if (row >= left) {
        compute(row, grid.output(row, row));
      }
      waves.barrier();
    }

    /** The next diagonal tile is factored at once: its half-size update leaves the time. */
    private void update(int step) {
      for (int row = Math.max(top, step + 1); row < bottom; row++) {
        for (int column = Math.max(left, row); column < right; column++) {
          compute(column, grid.sum(row, column, step + 1));
        }
        if (row == step + 1 && row >= left) {
          compute(row, grid.factor(row, row));
        }
      }
      for (int column = Math.max(left, step + 1); step >= top && column < right; column++) {
        compute(column, grid.output(step, column));
      }
      waves.barrier();
    }

    private void compute(int column, int node) {
      waves.compute(owners[column - left], node);
    }
  }
}
