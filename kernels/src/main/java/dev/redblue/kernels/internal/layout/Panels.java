package dev.redblue.kernels.internal.layout;

import dev.redblue.array.ElementType;
import dev.redblue.array.Layout;

/**
 * A tile of doubles as the micro-kernel reads it: panels of 24 or 32 columns one after another,
 * each row-major and padded with zeros.
 *
 * @param rows the rows that hold data
 * @param columns the columns that hold data
 * @param height the rows stored in each panel
 * @param panel the columns of a panel
 */
public record Panels(int rows, int columns, int height, int panel) implements Layout {
  /** The columns of a panel that holds whole stripes, and so can also be a transposed A. */
  public static final int WIDTH = 24;

  /** The columns of a panel that is only ever B, where four vectors of 512 bits are faster. */
  public static final int WIDE = 32;

  /** The rows that kernels write at a time. */
  public static final int STRIPE = 6;

  /** A tile that kernels only read. */
  public static Panels operand(int rows, int columns) {
    return new Panels(rows, columns, rows, WIDTH);
  }

  /** A tile that kernels write, and so holds whole stripes. */
  public static Panels accumulator(int rows, int columns) {
    return new Panels(rows, columns, roundUp(rows, STRIPE), WIDTH);
  }

  /** The least multiple of a unit that is not below a value. */
  public static int roundUp(int value, int unit) {
    return Math.ceilDiv(value, unit) * unit;
  }

  /** The columns stored. */
  public int width() {
    return roundUp(columns, panel);
  }

  @Override
  public ElementType type() {
    return ElementType.FLOAT64;
  }

  @Override
  public int length() {
    return height * width();
  }

  @Override
  public int index(int row, int column) {
    int inPanel = column % panel;
    return (column - inPanel) * height + row * panel + inPanel;
  }
}
