package dev.redblue.kernels.internal.dense;

/** The register kernel of a product: six rows of a few vectors. Generated classes implement it. */
public interface MicroKernel {
  /**
   * Adds {@code a[i][p] * b[p][j]} to {@code c[i][j]} for each p below the depth. Offsets and
   * strides count doubles, so for floats a step of the depth is a pair of them.
   *
   * <p>Java has no prefetch instruction, so each step also reads one more element from {@code
   * ahead}, which brings what comes next into the cache while this computes.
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
      int depth,
      int ahead,
      int aheadStep);
}
