package dev.redblue.kernels.internal.dense;

import dev.redblue.kernels.internal.VectorPath;

/** The block of this process, and the loop that takes it across a panel. */
final class Blocks {
  static final Block CHOSEN =
      VectorPath.CHOSEN.isVector() ? VectorBlock.forThisCpu() : new ScalarBlock();

  /** The elements in six whole rows of a panel. */
  static final int STRIPE = Block.ROWS * Panels.WIDTH;

  private static final int ROWS = CHOSEN.rows();
  private static final int COLUMNS = CHOSEN.columns();

  private Blocks() {}

  /** A kernel's name in the machine profile. */
  static String family(String kernel) {
    return kernel + "-" + (VectorPath.CHOSEN.isVector() ? VectorPath.CHOSEN.bits() : "scalar");
  }

  /** {@link Block#multiply} for six whole rows of a panel. */
  static void multiply(double[] memory, int a, int pitch, int b, int c, int depth, int ahead) {
    for (int column = 0; column < Panels.WIDTH; column += COLUMNS) {
      for (int row = 0; row < Block.ROWS; row += ROWS) {
        CHOSEN.multiply(
            memory, a + row, pitch, b + column, c + row * Panels.WIDTH + column, depth, ahead);
      }
    }
  }
}
