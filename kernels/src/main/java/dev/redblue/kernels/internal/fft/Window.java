package dev.redblue.kernels.internal.fft;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE_UNALIGNED;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/**
 * Where a block's numbers lie in an array of interleaved complex numbers. Strides count numbers.
 * What lies past the array's end reads as zero and is not written.
 *
 * @param lanes the numbers of a row that are data
 * @param width the numbers of a row, padding included
 */
record Window(long start, int rows, long rowStride, int lanes, long laneStride, int width) {
  private static final int BYTES = 2 * Double.BYTES;

  /** Fills a block of {@code length} doubles, each row at its position. Lanes must be adjacent. */
  void read(MemorySegment array, double[] memory, int at, int length, IntUnaryOperator position) {
    long size = array.byteSize() / BYTES;
    for (int row = 0; row < rows; row++) {
      long first = Math.min(start + row * rowStride, size);
      int count = (int) Math.min(lanes, size - first);
      int target = at + position.applyAsInt(row) * 2 * width;
      MemorySegment.copy(array, JAVA_DOUBLE_UNALIGNED, first * BYTES, memory, target, 2 * count);
      if (count < width) {
        Arrays.fill(memory, target + 2 * count, target + 2 * width, 0);
      }
    }
    Arrays.fill(memory, at + rows * 2 * width, at + length, 0);
  }

  /** Writes a block whose rows are in natural order. */
  void write(double[] memory, int at, MemorySegment array) {
    if (laneStride != 1) {
      for (int row = 0; row < rows; row += width) {
        writeTransposed(memory, at, array, row, Math.min(rows, row + width));
      }
      return;
    }
    long size = array.byteSize() / BYTES;
    for (int row = 0; row < rows; row++) {
      long first = Math.min(start + row * rowStride, size);
      int count = (int) Math.min(lanes, size - first);
      int source = at + row * 2 * width;
      MemorySegment.copy(memory, source, array, JAVA_DOUBLE_UNALIGNED, first * BYTES, 2 * count);
    }
  }

  private void writeTransposed(double[] memory, int at, MemorySegment array, int from, int to) {
    for (int lane = 0; lane < lanes; lane++) {
      for (int row = from; row < to; row++) {
        long target = (start + lane * laneStride + row * rowStride) * BYTES;
        int source = at + 2 * (row * width + lane);
        array.set(JAVA_DOUBLE_UNALIGNED, target, memory[source]);
        array.set(JAVA_DOUBLE_UNALIGNED, target + Double.BYTES, memory[source + 1]);
      }
    }
  }
}
