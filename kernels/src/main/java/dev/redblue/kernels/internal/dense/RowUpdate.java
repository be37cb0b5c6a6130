package dev.redblue.kernels.internal.dense;

import static dev.redblue.array.ElementType.FLOAT64;

import dev.redblue.array.Layout;
import dev.redblue.array.RowMajor;
import dev.redblue.kernels.internal.layout.Packing;
import dev.redblue.kernels.internal.layout.Panels;
import dev.redblue.runtime.Frame;
import java.util.Arrays;

/**
 * An update for a JVM without the vector module, in a loop that the JIT vectorises by itself. It
 * does that only where all arrays have the same index, so each row is copied to an array of its
 * own.
 *
 * @param upper whether only the sum's upper triangle counts
 */
record RowUpdate(Layout a, Layout b, Layout c, int rows, int depth, int columns, boolean upper) {
  /** The longest row that it takes at once. Shorter ones spend more on the ends of the loop. */
  static final int WIDTH = 288;

  /** The JIT does not vectorise a loop that it has mostly seen to be shorter. */
  private static final int SHORTEST_LOOP = 144;

  private static final int LEAST_WIDTH = 48;
  private static final int HEIGHT = 12;
  private static final int DEPTH = 128;
  private static final int STEPS = 4;

  private static final RowMajor ROW = new RowMajor(FLOAT64, 1, WIDTH);
  private static final RowMajor BLOCK = new RowMajor(FLOAT64, HEIGHT, DEPTH);
  private static final ThreadLocal<Rows> OWN = ThreadLocal.withInitial(Rows::new);

  private static final class Rows {
    final double[] a = new double[HEIGHT * DEPTH];
    final double[][] b = new double[DEPTH][WIDTH];
    final double[][] c = new double[HEIGHT][WIDTH];
  }

  /** Whether the copies are used often enough to pay. */
  boolean pays() {
    return columns >= LEAST_WIDTH && rows >= HEIGHT && depth >= HEIGHT;
  }

  /** Adds the product of the first two inputs to the output. */
  void add(Frame frame) {
    Rows own = OWN.get();
    int strip = Panels.roundUp(Math.ceilDiv(columns, Math.ceilDiv(columns, WIDTH)), 2);
    for (int left = 0; left < columns; left += strip) {
      int width = Math.min(strip, columns - left);
      for (int from = 0; from < depth; from += DEPTH) {
        int steps = Math.min(DEPTH, depth - from);
        for (int step = 0; step < Panels.roundUp(steps, STEPS); step++) {
          if (step < steps) {
            Arrays.fill(own.b[step], width, Math.max(width, SHORTEST_LOOP), 0);
            Packing.from(frame.memory(), frame.input(1), b)
                .to(own.b[step], 0, ROW, false)
                .copy(from + step, left, 1, width, 0, 0);
          } else {
            Arrays.fill(own.b[step], 0);
          }
        }
        for (int top = 0; top < (upper ? Math.min(rows, left + width) : rows); top += HEIGHT) {
          addBand(frame, own, top, from, steps, left, width);
        }
      }
    }
  }

  private void addBand(Frame frame, Rows own, int top, int from, int steps, int left, int width) {
    double[] memory = frame.memory();
    int height = Math.min(HEIGHT, rows - top);
    if (steps % STEPS != 0) {
      Arrays.fill(own.a, 0);
    }
    Packing packing = Packing.from(memory, frame.input(0), a);
    if (a instanceof Panels) {
      packing.to(own.a, 0, BLOCK, true).copy(from, top, steps, height, 0, 0);
    } else {
      packing.to(own.a, 0, BLOCK, false).copy(top, from, height, steps, 0, 0);
    }
    for (int row = 0; row < height; row++) {
      Packing.from(memory, frame.output(), c)
          .to(own.c[row], 0, ROW, false)
          .copy(top + row, left, 1, width, 0, 0);
    }
    for (int step = 0; step < steps; step += STEPS) {
      for (int row = 0; row < height; row += 2) {
        addTwoRows(own, row, step, Math.max(width, SHORTEST_LOOP));
      }
    }
    for (int row = 0; row < height; row++) {
      Packing.from(own.c[row], 0, ROW)
          .to(memory, frame.output(), c, false)
          .copy(0, 0, 1, width, top + row, left);
    }
  }

  private static void addTwoRows(Rows own, int row, int step, int end) {
    int at = row * DEPTH + step;
    double x0 = own.a[at];
    double x1 = own.a[at + 1];
    double x2 = own.a[at + 2];
    double x3 = own.a[at + 3];
    double y0 = own.a[at + DEPTH];
    double y1 = own.a[at + DEPTH + 1];
    double y2 = own.a[at + DEPTH + 2];
    double y3 = own.a[at + DEPTH + 3];
    double[] b0 = own.b[step];
    double[] b1 = own.b[step + 1];
    double[] b2 = own.b[step + 2];
    double[] b3 = own.b[step + 3];
    double[] upperRow = own.c[row];
    double[] lowerRow = own.c[row + 1];
    for (int j = 0; j < end; j++) {
      double p0 = b0[j];
      double p1 = b1[j];
      double p2 = b2[j];
      double p3 = b3[j];
      double x = upperRow[j];
      double y = lowerRow[j];
      upperRow[j] = x + x0 * p0 + x1 * p1 + x2 * p2 + x3 * p3;
      lowerRow[j] = y + y0 * p0 + y1 * p1 + y2 * p2 + y3 * p3;
    }
  }
}
