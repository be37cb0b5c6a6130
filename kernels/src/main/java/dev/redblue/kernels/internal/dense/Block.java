package dev.redblue.kernels.internal.dense;

/**
 * The register kernel: the only code of this package that differs between vector widths. All
 * offsets point into {@link Panels}, so rows lie {@link Panels#WIDTH} apart.
 */
interface Block {
  /** The rows of a block. */
  int ROWS = 6;

  /** The columns of a block, a divisor of the panel's width. */
  int columns();

  /**
   * Adds {@code a[p][i] * b[p][j]} to {@code c[i][j]} for each p below the depth.
   *
   * <p>Java has no prefetch instruction, so each step also reads one more element from {@code
   * ahead}, which brings the next block into the cache while this one computes.
   *
   * @return a meaningless sum that keeps the JIT from dropping those reads
   */
  double multiply(double[] memory, int a, int b, int c, int depth, int ahead);

  /**
   * Replaces x, six whole rows of a panel, by the y for which {@code transpose(triangle) * y = -x}.
   * The triangle is upper, six by six.
   */
  void substitute(double[] memory, int triangle, int x);
}
