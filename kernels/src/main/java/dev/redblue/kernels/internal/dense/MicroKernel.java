package dev.redblue.kernels.internal.dense;

/**
 * The register kernel of a product: a few rows of a few vectors. Generated classes implement it.
 */
public interface MicroKernel {
  /**
   * Writes {@code sum[i][j] + a[i][p] * b[p][j]}, over each p below the depth, to {@code out[i][j]}
   * for each i below the height. B is in fast memory. For floats a step of the depth is a pair.
   *
   * <p>Java has no prefetch instruction, so it also reads as many doubles as it takes steps from
   * {@code ahead} in A's array, which brings what comes next into the cache while this computes.
   *
   * @return a meaningless number that keeps the JIT from dropping those reads
   */
  long multiply(
      double[] memory, Operands arrays, int a, int b, int sum, int out, int height, int ahead);
}
