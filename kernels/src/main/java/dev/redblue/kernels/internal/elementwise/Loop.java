package dev.redblue.kernels.internal.elementwise;

/** A formula applied along one row of a tile. Generated classes implement it. */
public interface Loop {
  /**
   * Computes a run of elements, and may go on to the end of a vector. A uniform operand's offset is
   * that of its real part, which its imaginary part follows, each filling one double.
   */
  void run(double[] memory, int elements, int out, int a, int b, int c, int d, int e, int f);
}
