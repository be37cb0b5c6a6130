package dev.redblue.kernels.internal.elementwise;

/** A formula applied along one row of a tile. Generated classes implement it. */
public interface Loop {
  /** The places of a call: the output's, and then each operand's. */
  int PLACES = 7;

  /**
   * Computes a run of elements, and may go on to the end of a vector. A uniform operand's offset is
   * that of its real part, which its imaginary part follows, each filling one double.
   *
   * @param arrays for each place fast memory, or what is lent
   */
  void run(double[] memory, int elements, Object[] arrays, int[] offsets);
}
