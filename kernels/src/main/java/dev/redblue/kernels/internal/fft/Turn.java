package dev.redblue.kernels.internal.fft;

/** Transposes a piece and multiplies it by its twiddle factors. A generated class implements it. */
public interface Turn {
  /**
   * Makes a row of each of a piece's first columns, times a row of a table and a row in fast
   * memory.
   *
   * @param columns how many, in whole vectors
   * @param used the doubles of a row that it writes
   * @param targets where each row goes
   * @param tableStep how far apart the table's rows lie
   */
  void apply(
      double[] memory,
      int piece,
      int row,
      int columns,
      int used,
      int[] targets,
      int factors,
      double[] table,
      int tableAt,
      int tableStep);
}
