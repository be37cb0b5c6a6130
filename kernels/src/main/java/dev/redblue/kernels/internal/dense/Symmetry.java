package dev.redblue.kernels.internal.dense;

import static dev.redblue.kernels.internal.layout.Panels.WIDTH;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE_UNALIGNED;

import dev.redblue.array.Layout;
import dev.redblue.array.Window;
import dev.redblue.kernels.internal.Vectors;
import dev.redblue.kernels.internal.layout.Panels;
import dev.redblue.kernels.internal.lowering.ProgramPlan;
import dev.redblue.kernels.support.VectorPath;
import dev.redblue.runtime.support.Paging;
import dev.redblue.scheduler.InputException;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.SortedMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/**
 * Refuses a matrix that is not finite and symmetric. Only the lower triangle is factored, so
 * without this a wrong matrix would silently give the factor of another.
 *
 * @param matrix the entries, row-major
 * @param size the rows and columns
 * @param epsilon the machine epsilon of the type that the entries came in
 */
record Symmetry(MemorySegment matrix, int size, double epsilon) implements ProgramPlan.Inspector {
  /** Doubles may have been rounded to single precision, or to seven digits, on their way here. */
  private static final double LEAST_TOLERANCE = 1e-6;

  /** No power of two, so that a column of a block spreads over the cache. */
  private static final int BLOCK = 1000;

  /** Each holds two blocks. */
  private static final int MOST_THREADS = 2;

  /** Holds a transposed tile of the lower triangle against the entries at a place in the upper. */
  @Override
  public void inspect(Window window, Layout panels, double[] memory, int tile) {
    Panels layout = (Panels) panels;
    int top = window.start(1);
    int left = window.start(0);
    double[] array =
        matrix.heapBase().orElse(matrix) instanceof double[] own && matrix.address() == 0
            ? own
            : null;
    for (int row = 0; row < layout.rows(); row++) {
      long upper = (long) (top + row) * size + left;
      for (int column = 0; column < layout.columns(); column += WIDTH) {
        int lower = tile + column * layout.height() + row * WIDTH;
        int count = Math.min(WIDTH, layout.columns() - column);
        if (array != null && agree(memory, lower, array, (int) upper + column, count)) {
          continue;
        }
        for (int i = 0; i < count; i++) {
          // The difference is also not zero where both are infinite.
          if (memory[lower + i] - matrix.getAtIndex(JAVA_DOUBLE_UNALIGNED, upper + column + i)
              != 0) {
            examine(top + row, left + column + i);
          }
        }
      }
    }
  }

  /** Holds all of the lower triangle against the upper, and names the first fault in its order. */
  void inspectWhole() {
    double[] diagonal = new double[size];
    Arrays.setAll(diagonal, row -> finite(row, row));
    int threads = Math.min(MOST_THREADS, Runtime.getRuntime().availableProcessors());
    AtomicInteger bands = new AtomicInteger();
    SortedMap<Integer, InputException> faults = new ConcurrentSkipListMap<>();
    IntStream.range(0, Math.min(threads, Math.ceilDiv(size, BLOCK)))
        .parallel()
        .forEach(
            _ -> {
              int side = Math.min(size, BLOCK);
              double[][] blocks = new double[2][side * side];
              for (int top; faults.isEmpty() && (top = BLOCK * bands.getAndIncrement()) < size; ) {
                try {
                  inspectBand(top, diagonal, blocks[0], blocks[1]);
                } catch (InputException e) {
                  faults.put(top, e);
                }
              }
            });
    if (!faults.isEmpty()) {
      throw faults.firstEntry().getValue();
    }
  }

  private void inspectBand(int top, double[] diagonal, double[] upper, double[] lower) {
    int rows = Math.min(BLOCK, size - top);
    for (int left = top; left < size; left += BLOCK) {
      int columns = Math.min(BLOCK, size - left);
      read(top, left, rows, columns, upper);
      read(left, top, columns, rows, lower);
      for (int row = 0; row < rows; row++) {
        for (int column = 0; column < columns; column++) {
          double above = upper[row * columns + column];
          double below = lower[column * rows + row];
          if (above - below != 0
              && !(Math.abs(above - below)
                  <= allowance(diagonal[top + row], diagonal[left + column]))) {
            examine(top + row, left + column);
          }
        }
      }
    }
  }

  private void read(int top, int left, int rows, int columns, double[] block) {
    for (int row = 0; row < rows; row++) {
      Paging.read(matrix, (long) (top + row) * size + left, block, row * columns, columns);
    }
  }

  /** An inverse is off by epsilon times its condition, so only half of the digits must agree. */
  private double allowance(double oneDiagonal, double otherDiagonal) {
    double scale = Math.sqrt(Math.abs(oneDiagonal)) * Math.sqrt(Math.abs(otherDiagonal));
    return Math.max(LEAST_TOLERANCE, Math.sqrt(epsilon)) * scale;
  }

  /** A quick look at whether two runs are finite and equal. */
  private static boolean agree(double[] one, int at, double[] other, int otherAt, int count) {
    return VectorPath.CHOSEN.isVector() && Vectors.agree(one, at, other, otherAt, count);
  }

  private void examine(int row, int column) {
    double upper = finite(row, column);
    double lower = finite(column, row);
    if (Math.abs(upper - lower) > allowance(finite(row, row), finite(column, column))) {
      throw new InputException(
          "the matrix is not symmetric: row %d, column %d (counting from 1) holds %s, but row %d, column %d holds %s"
              .formatted(row + 1, column + 1, upper, column + 1, row + 1, lower));
    }
  }

  private double finite(int row, int column) {
    double entry = Paging.get(matrix, (long) row * size + column);
    if (!Double.isFinite(entry)) {
      throw new InputException(
          "the matrix cannot be factored: row %d, column %d (counting from 1) holds %s"
              .formatted(row + 1, column + 1, entry));
    }
    return entry;
  }
}
