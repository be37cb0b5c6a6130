package dev.redblue.kernels.internal.dense;

/**
 * The register kernel of a product: a few rows of a few vectors. Generated classes implement it.
 */
public interface MicroKernel {
  /** The doubles by which a step of the depth reads further ahead. */
  int AHEAD_STEP = 2;

  /**
   * Adds {@code a[i][p] * b[p][j]} to {@code c[i][j]} for each p below the depth and i below the
   * height. Offsets and strides count doubles, so for floats a step of the depth is a pair of them.
   *
   * <p>Java has no prefetch instruction, so as it goes it also reads elements from {@code ahead},
   * which brings what comes next into the cache while this computes.
   *
   * @return a meaningless number that keeps the JIT from dropping those reads
   */
  long multiply(
      double[] memory,
      int a,
      int aStride,
      int b,
      int c,
      int cStride,
      int height,
      int depth,
      int ahead);
}
