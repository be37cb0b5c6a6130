package dev.redblue.kernels.internal.stencil;

import dev.redblue.kernels.support.Rescaling;
import dev.redblue.kernels.support.Verdict;
import dev.redblue.runtime.support.Paging;
import java.lang.foreign.MemorySegment;

/**
 * Recomputes every element from the definition, in whole rows. It keeps three rows of each step, or
 * two grids where that is less, so a grid larger than the heap can be checked.
 */
final class StencilCheck {
  private StencilCheck() {}

  static Verdict verdict(StencilWorkload grid, MemorySegment start, MemorySegment result) {
    boolean agrees =
        3L * grid.steps() < 2L * grid.rows()
            ? agreesRowByRow(grid, start, result)
            : agreesStepByStep(grid, start, result);
    if (!agrees) {
      return Verdict.WRONG;
    }
    return Double.isFinite(Rescaling.largest(result)) ? Verdict.RIGHT : Verdict.OVERFLOW;
  }

  private static boolean agreesRowByRow(
      StencilWorkload grid, MemorySegment start, MemorySegment result) {
    int steps = grid.steps();
    double[][][] recent = new double[steps + 1][3][grid.columns()];
    for (int front = 0; front < (long) grid.rows() + steps; front++) {
      for (int step = Math.max(0, front - grid.rows() + 1);
          step <= Math.min(steps, front);
          step++) {
        int row = front - step;
        double[] target = recent[step][row % 3];
        if (step == 0) {
          read(start, row, target);
        } else {
          double[][] before = recent[step - 1];
          next(grid, row, before[(row + 2) % 3], before[row % 3], before[(row + 1) % 3], target);
        }
        if (step == steps && !matches(target, result, row)) {
          return false;
        }
      }
    }
    return true;
  }

  private static boolean agreesStepByStep(
      StencilWorkload grid, MemorySegment start, MemorySegment result) {
    int rows = grid.rows();
    double[][][] grids = new double[2][rows][grid.columns()];
    for (int row = 0; row < rows; row++) {
      read(start, row, grids[0][row]);
    }
    for (int step = 0; step < grid.steps(); step++) {
      double[][] before = grids[step % 2];
      for (int row = 0; row < rows; row++) {
        double[] above = before[Math.max(0, row - 1)];
        double[] below = before[Math.min(rows - 1, row + 1)];
        next(grid, row, above, before[row], below, grids[1 - step % 2][row]);
      }
    }
    for (int row = 0; row < rows; row++) {
      if (!matches(grids[grid.steps() % 2][row], result, row)) {
        return false;
      }
    }
    return true;
  }

  private static void next(
      StencilWorkload grid, int row, double[] above, double[] same, double[] below, double[] out) {
    System.arraycopy(same, 0, out, 0, same.length);
    if (row > 0 && row < grid.rows() - 1) {
      for (int j = 1; j < same.length - 1; j++) {
        out[j] = 0.25 * ((above[j] + below[j]) + (same[j - 1] + same[j + 1]));
      }
    }
  }

  private static void read(MemorySegment values, int row, double[] target) {
    Paging.read(values, (long) row * target.length, target, 0, target.length);
  }

  /** The order of the sum is part of the definition, so the bits must agree. */
  private static boolean matches(double[] expected, MemorySegment result, int row) {
    for (int j = 0; j < expected.length; j++) {
      double actual = Paging.get(result, (long) row * expected.length + j);
      if (Double.compare(actual, expected[j]) != 0) {
        return false;
      }
    }
    return true;
  }
}
