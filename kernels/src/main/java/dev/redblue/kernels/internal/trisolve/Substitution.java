package dev.redblue.kernels.internal.trisolve;

import static dev.redblue.kernels.internal.trisolve.Update.high;
import static dev.redblue.kernels.internal.trisolve.Update.low;

import dev.redblue.kernels.support.VectorPath;

/** The inner loop of the solve. Vectors run across right-hand sides. */
interface Substitution {
  /** The loop of this process, for a width that is a multiple of {@link #STEP}. */
  Substitution CHOSEN =
      VectorPath.CHOSEN.isVector() ? VectorSubstitution.create() : Substitution::scalar;

  /** The doubles in the widest vector. */
  int STEP = 8;

  /**
   * Applies one row of an {@link Update}'s coefficients.
   *
   * @param header where the row's first pair lies
   * @param end where its last pair ends
   * @param bases where the sources' offsets lie, each packed as a low integer
   * @param target where the row's unknowns lie
   * @param width the right-hand sides
   */
  void row(double[] memory, int header, int end, int bases, int target, int width);

  /** The scalar twin, for any width. */
  static void scalar(double[] m, int header, int end, int bases, int target, int width) {
    for (int side = 0; side < width; side++) {
      double rest = m[target + side];
      for (int entry = header + 2; entry < end; entry += 2) {
        int known = low(m[bases + high(m[entry])]) + low(m[entry]) * width;
        rest -= m[entry + 1] * m[known + side];
      }
      m[target + side] = rest / m[header + 1];
    }
  }
}
