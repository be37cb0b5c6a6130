package dev.redblue.kernels.internal.stencil;

/**
 * The stencil's inner loops. Every width adds in the same order, and so gives the same bits.
 *
 * <p>A row is folded: it is cut into as many equal strips as there are {@link #lanes}, and each
 * vector holds one element of every strip. An element's neighbours then lie in its own lane of the
 * neighbouring vectors, which is twice as fast as shifting lanes. What the row's first and last
 * element become is undefined.
 */
interface Sweep {
  /**
   * The doubles in the widest vector. A row is a multiple long, with as many spare on each side.
   */
  int STEP = 8;

  /** The strips of a row. */
  default int lanes() {
    return 1;
  }

  /**
   * Overwrites the row above with the next step of the middle row. Each element of that row is read
   * only by the one that replaces it, so no second grid is needed.
   */
  void row(double[] memory, int above, int middle, int below, int length);

  /** Does the same for four rows in turn. */
  default void fourRows(
      double[] memory, int above, int a, int b, int c, int d, int below, int length) {
    row(memory, above, a, b, length);
    row(memory, a, b, c, length);
    row(memory, b, c, d, length);
    row(memory, c, d, below, length);
  }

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
