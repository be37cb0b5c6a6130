package dev.redblue.kernels.internal.fft;

import org.jspecify.annotations.Nullable;

/** A stage's butterflies of one radix. Generated classes implement it. */
public interface Butterfly {
  /**
   * Takes each group of a {@link Stage} in a range.
   *
   * @param used the doubles of a row that count
   * @param outside what it reads or writes in place of the block, if it was made to
   * @param firstRow the row of the block at which the range starts
   */
  void apply(
      double[] memory,
      int from,
      int to,
      int row,
      int used,
      int span,
      double[] twiddles,
      @Nullable Rows outside,
      int firstRow);
}
