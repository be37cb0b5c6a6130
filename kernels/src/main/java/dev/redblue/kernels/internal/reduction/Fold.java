package dev.redblue.kernels.internal.reduction;

/** An inner loop of a reduction, of some {@link Folds.Kind}. Generated classes implement it. */
public interface Fold {
  /**
   * Folds rows of a tile into a target in fast memory.
   *
   * @param from where the first row starts in the tile's array
   * @param pitch how far apart the rows start there
   * @param count the steps of the loop
   * @param weights for {@link Reducer#DOT}: along a row they lie as its elements do, and down the
   *     rows each has a double, twice over for floats
   * @param tile fast memory, or what is lent
   */
  void fold(double[] memory, int target, int from, int pitch, int count, int weights, Object tile);
}
