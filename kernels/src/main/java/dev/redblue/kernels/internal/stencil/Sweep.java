package dev.redblue.kernels.internal.stencil;

import dev.redblue.kernels.internal.VectorPath;

/** The stencil's inner loop. Every width adds in the same order, and so gives the same bits. */
interface Sweep {
  /** The loop of this process. */
  Sweep CHOSEN = VectorPath.CHOSEN.isVector() ? VectorSweep.create() : Sweep::scalar;

  /** A row's length is a multiple of this: the doubles in the widest vector. */
  int STEP = 8;

  /**
   * Overwrites the row above with the next step of the middle row. Each element of that row is read
   * only by the one that replaces it, so no second grid is needed. It reads up to a step past
   * either end of the middle row.
   */
  void row(double[] memory, int above, int middle, int below, int length);

  /** The scalar twin. */
  static void scalar(double[] m, int above, int middle, int below, int length) {
    double left = m[middle - 1];
    double here = m[middle];
    for (int i = 0; i < length; i++) {
      double right = m[middle + i + 1];
      m[above + i] = 0.25 * ((m[above + i] + m[below + i]) + (left + right));
      left = here;
      here = right;
    }
  }
}
