package dev.redblue.kernels.internal.layout;

import dev.redblue.array.ElementType;
import dev.redblue.array.Layout;
import dev.redblue.array.RowMajor;
import dev.redblue.array.Window;
import dev.redblue.runtime.support.Loan;

/** Lends a tile straight from a Java array that has its rows in one piece and evenly spaced. */
public final class TileLender {
  private static final int LINE_BYTES = 64;

  private TileLender() {}

  /** Fills in the loan of a window, and returns whether the array suits. */
  public static boolean lend(StridedArray array, Window window, Layout layout, Loan loan) {
    ElementType type = array.type();
    if (!(layout instanceof RowMajor rows)
        || rows.type() != type
        || rows.rows() != window.rows()
        || window.isListed()
        || (window.lanes() > 1 && array.stride(window.laneAxis()) != 1)
        || window.end(0) > array.shape().rows()
        || window.end(1) > array.shape().columns()) {
      return false;
    }
    Object base = array.segment().heapBase().orElse(array);
    int bytes = type.real().bytes();
    int length =
        base instanceof double[] doubles && bytes == Double.BYTES
            ? doubles.length
            : base instanceof float[] floats && bytes == Float.BYTES ? floats.length : 0;
    long start = array.segment().address();
    long first =
        start / bytes
            + type.parts()
                * (array.offset()
                    + window.start(0) * array.rowStride()
                    + window.start(1) * array.columnStride());
    int axis = window.rowAxis();
    long step = window.rows() == 1 ? 0 : window.start(axis, 1) - window.start(axis);
    long pitch = step * array.stride(axis) * type.parts();
    long read = (long) Panels.roundUp(window.lanes(), LINE_BYTES / bytes) * type.parts();
    if (start % bytes != 0 || pitch < 0 || first + (window.rows() - 1) * pitch + read > length) {
      return false;
    }
    loan.set(base, (int) first, (int) pitch);
    return true;
  }
}
