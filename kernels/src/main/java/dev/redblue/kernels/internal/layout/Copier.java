package dev.redblue.kernels.internal.layout;

import dev.redblue.kernels.support.VectorPath;

/**
 * The loops that move doubles from one layout to another, in scalar code. {@link VectorCopier} is
 * its twin. Source and target must not overlap, and offsets and strides count doubles.
 */
public class Copier {
  /** The loops of this process. */
  @SuppressWarnings("ClassInitializationDeadlock") // Nothing else reaches the subclass.
  public static final Copier CHOSEN =
      VectorPath.CHOSEN.isVector() ? VectorCopier.create() : new Copier();

  /** The doubles in a vector; 1 for scalar code. */
  public static final int LANES = Math.max(1, VectorPath.CHOSEN.bits() / Double.SIZE);

  Copier() {}

  /** Copies rows of so many doubles. */
  public void copy(
      double[] from, int at, int stride, double[] to, int toAt, int toStride, int rows, int count) {
    for (int row = 0; row < rows; row++) {
      if (count == 1) {
        to[toAt + row * toStride] = from[at + row * stride];
      } else {
        System.arraycopy(from, at + row * stride, to, toAt + row * toStride, count);
      }
    }
  }

  /**
   * Copies the start of rows of so many pairs from an array of floats, or to it, as far as that is
   * faster than a bulk copy. Returns the pairs that it copied of each row.
   */
  int copyFloats(
      float[] floats,
      int start,
      int step,
      double[] memory,
      int at,
      int stride,
      int rows,
      int count,
      boolean reads) {
    return 0;
  }

  /** As {@link #copy}, but each row becomes a column. */
  public void transpose(
      double[] from, int at, int stride, double[] to, int toAt, int toStride, int rows, int count) {
    for (int row = 0; row < rows; row++) {
      for (int i = 0; i < count; i++) {
        to[toAt + i * toStride + row] = from[at + row * stride + i];
      }
    }
  }

  /**
   * Transposes so many squares of {@link #LANES} on a side, each a step after the one before. An
   * odd row lies a stride after the even one, and the next even one a pair after that.
   */
  void transposeSquares(
      double[] from,
      int at,
      int stride,
      int pair,
      int step,
      double[] to,
      int toAt,
      int toStride,
      int toPair,
      int toStep,
      int squares) {
    for (int square = 0; square < squares; square++) {
      for (int row = 0; row < LANES; row++) {
        for (int i = 0; i < LANES; i++) {
          to[toAt + square * toStep + i / 2 * toPair + i % 2 * toStride + row] =
              from[at + square * step + row / 2 * pair + row % 2 * stride + i];
        }
      }
    }
  }

  /** Transposes rows of complex cells. The rows and the lanes are multiples of {@link #LANES}. */
  public final void transposeCells(
      double[] from, int at, int stride, double[] to, int toAt, int toStride, int rows, int lanes) {
    for (int lane = 0; lane < lanes; lane += LANES) {
      for (int part = 0; part <= LANES; part += LANES) {
        int source = at + 2 * lane + part;
        int target = toAt + lane * toStride + part;
        transposeSquares(
            from,
            source,
            stride,
            2 * stride,
            LANES * stride,
            to,
            target,
            toStride,
            2 * toStride,
            2 * LANES,
            rows / LANES);
      }
    }
  }

  /**
   * Makes a lane of cells from each of some lines of interleaved complex numbers, or the reverse.
   * Transposing the doubles also parts real from imaginary.
   */
  final void transposeInterleaved(
      double[] array,
      int start,
      int stride,
      double[] memory,
      int at,
      int row,
      int lines,
      int length,
      boolean reads) {
    int wholeLines = LANES > 2 ? lines & -LANES : 0;
    int squares = 2 * length / LANES;
    int down = LANES / 2 * row;
    for (int line = 0; line < wholeLines; line += LANES) {
      int there = start + line * stride;
      int here = at + 2 * line;
      if (reads) {
        transposeSquares(
            array, there, stride, 2 * stride, LANES, memory, here, LANES, row, down, squares);
      } else {
        transposeSquares(
            memory, here, LANES, row, down, array, there, stride, 2 * stride, LANES, squares);
      }
    }
    for (int line = 0; line < lines; line++) {
      int lane = at + 2 * line - (line & (LANES - 1));
      for (int i = line < wholeLines ? squares * LANES / 2 : 0; i < length; i++) {
        moveComplex(array, start + line * stride + 2 * i, memory, lane + i * row, reads);
      }
    }
  }

  /** Copies one number between an interleaved array and a cell. */
  static void moveComplex(double[] array, int index, double[] memory, int real, boolean reads) {
    if (reads) {
      memory[real] = array[index];
      memory[real + LANES] = array[index + 1];
    } else {
      array[index] = memory[real];
      array[index + 1] = memory[real + LANES];
    }
  }

  /** Turns whole cells of interleaved complex doubles into vectors of real and imaginary parts. */
  public void split(double[] from, int at, double[] to, int toAt, int length) {
    for (int cell = 0; cell < length; cell += 2 * LANES) {
      for (int lane = 0; lane < LANES; lane++) {
        to[toAt + cell + lane] = from[at + cell + 2 * lane];
        to[toAt + cell + LANES + lane] = from[at + cell + 2 * lane + 1];
      }
    }
  }

  /** The reverse of {@link #split}. */
  public void join(double[] from, int at, double[] to, int toAt, int length) {
    for (int cell = 0; cell < length; cell += 2 * LANES) {
      for (int lane = 0; lane < LANES; lane++) {
        to[toAt + cell + 2 * lane] = from[at + cell + lane];
        to[toAt + cell + 2 * lane + 1] = from[at + cell + LANES + lane];
      }
    }
  }

  /** Weaves a panel's width of two rows of floats into a row of {@link PairedPanels}. */
  public void weave(double[] from, int even, int odd, double[] to, int toAt) {
    weavePairs(from, even, odd, to, toAt, PairedPanels.WIDTH / 2);
  }

  /** The same for so many pairs of columns. */
  static void weavePairs(double[] from, int even, int odd, double[] to, int toAt, int pairs) {
    for (int i = 0; i < pairs; i++) {
      int straight = toAt + 2 * i - (i & (LANES - 1));
      to[straight] = Floats.pair(Floats.low(from[even + i]), Floats.high(from[odd + i]));
      to[straight + LANES] = Floats.pair(Floats.high(from[even + i]), Floats.low(from[odd + i]));
    }
  }
}
