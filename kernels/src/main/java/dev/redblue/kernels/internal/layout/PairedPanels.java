package dev.redblue.kernels.internal.layout;

import dev.redblue.array.ElementType;
import dev.redblue.array.Layout;
import dev.redblue.kernels.support.VectorPath;

/**
 * A tile of floats as the micro-kernel reads it: panels of 32 columns, in which two rows are woven
 * together.
 *
 * <p>Java cannot broadcast one float from a {@code double[]}, but broadcasting a double gives two
 * steps of the depth, in the even and the odd lanes. So each vector of columns becomes two. The
 * <em>straight</em> one has the even row in its even lanes and the odd row in its odd lanes. The
 * <em>crossed</em> one has the rest, with neighbouring lanes swapped; the kernel swaps its sums
 * back.
 *
 * @param rows the rows that hold data
 * @param columns the columns that hold data
 */
public record PairedPanels(int rows, int columns) implements Layout {
  /** The columns of a panel, and so the doubles that a pair of its rows takes. */
  public static final int WIDTH = 32;

  private static final int VECTOR = Math.max(2, VectorPath.CHOSEN.bits() / Float.SIZE);

  /** The pairs of rows. */
  public int pairs() {
    return Math.ceilDiv(rows, 2);
  }

  @Override
  public ElementType type() {
    return ElementType.FLOAT32;
  }

  @Override
  public int length() {
    return pairs() * Panels.roundUp(columns, WIDTH);
  }

  @Override
  public int index(int row, int column) {
    int inPanel = column & (WIDTH - 1);
    int lane = column & (VECTOR - 1);
    int vectors = 2 * ((column - inPanel) * pairs() + (row >> 1) * WIDTH + inPanel - lane);
    return vectors + (((row ^ column) & 1) == 0 ? lane : VECTOR + (lane ^ 1));
  }
}
