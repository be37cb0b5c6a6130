package dev.redblue.kernels.internal.fft;

import java.util.Arrays;
import java.util.List;

/**
 * A transform as passes. An element's row-major index is written in digits, the most significant
 * first, and each pass transforms along one digit.
 *
 * <p>Blocks of the first pass hold {@code width} neighbouring values of the last digit in a row,
 * and all later blocks as many of the first digit. Between passes the data travels in pieces, which
 * are squares of that side in the first and the last digit. A block of a middle pass holds one
 * whole piece for each value of its digit.
 *
 * @param extents the number of values of each digit; there are at least two digits
 * @param firstAxis how many of the digits index the rows; all, in one dimension
 * @param real whether the line is real, so that the first digit keeps only half of its frequencies
 */
record Digits(int[] extents, int firstAxis, int width, boolean real) {
  private static final int LANES_PER_BLOCK = 6;
  private static final int ELEMENTS_PER_NODE = 150;

  /** One dimension, in the given number of middle passes, with blocks as equal as they can be. */
  static Digits ofLine(int length, boolean real, int middles, int width) {
    int halved = real && length % 2 == 0 ? 2 : 1;
    int[] extents = share(length / halved, middles + 2, true, true, width);
    extents[0] *= halved;
    return new Digits(extents, extents.length, width, real);
  }

  /** Two dimensions, with the given numbers of middle passes on each axis. */
  static Digits ofGrid(int rows, int rowMiddles, int columns, int columnMiddles, int width) {
    int[] down = share(rows, rowMiddles + 1, true, false, width);
    int[] across = share(columns, columnMiddles + 1, false, true, width);
    int[] extents = Arrays.copyOf(down, down.length + across.length);
    System.arraycopy(across, 0, extents, down.length, across.length);
    return new Digits(extents, down.length, width, false);
  }

  /** Gives each prime factor to the digit whose block is smallest so far. */
  private static int[] share(int length, int count, boolean hasFirst, boolean hasLast, int width) {
    int[] extents = new int[count];
    Arrays.fill(extents, 1);
    List<Integer> primes = Primes.of(length);
    for (int prime : primes) {
      int smallest = 0;
      long least = Long.MAX_VALUE;
      for (int digit = 0; digit < count; digit++) {
        boolean outer = (hasFirst && digit == 0) || (hasLast && digit == count - 1);
        long rows = (long) extents[digit] * (outer ? 1 : width);
        if (rows < least) {
          least = rows;
          smallest = digit;
        }
      }
      extents[smallest] *= prime;
    }
    return extents;
  }

  int last() {
    return extents.length - 1;
  }

  /** The product of the extents from one digit up to, not including, another. */
  long product(int from, int to) {
    long product = 1;
    for (int digit = from; digit < to; digit++) {
      product *= extents[digit];
    }
    return product;
  }

  /** The number of combinations of the middle digits. */
  int middles() {
    return (int) product(1, last());
  }

  /** Into how many runs of {@code width} the values of the first or the last digit fall. */
  int runs(int digit) {
    return Math.ceilDiv(frequencies(digit), width);
  }

  /** The frequencies of a digit that the passes carry. */
  int frequencies(int digit) {
    return real && digit == 0 ? extents[0] / 2 + 1 : extents[digit];
  }

  /** The number of pieces between two passes. */
  long pieces() {
    return (long) middles() * runs(0) * runs(last());
  }

  /** A middle digit's value in a combination of them. */
  int valueIn(int combination, int digit) {
    return (int) (combination / product(digit + 1, last()) % extents[digit]);
  }

  /** The first digit of the same axis. */
  int axisStart(int digit) {
    return digit < firstAxis ? 0 : firstAxis;
  }

  /** A transformed digit's weight in its axis's frequency: the first digit counts least. */
  long frequencyWeight(int digit) {
    return product(axisStart(digit), digit);
  }

  /** A transformed digit's weight in the result's row-major index. */
  long resultWeight(int digit) {
    return frequencyWeight(digit) * (digit < firstAxis ? product(firstAxis, extents.length) : 1);
  }

  /** The doubles in a piece. */
  int pieceLength() {
    return 2 * width * width;
  }

  /** The doubles in a block of a pass, with its padding to whole pieces. */
  long blockLength(int digit) {
    return (long) pieceLength() * (digit == 0 || digit == last() ? runs(digit) : extents[digit]);
  }

  /** The doubles in the largest block from one pass up to, not including, another. */
  long largestBlock(int from, int to) {
    long largest = 0;
    for (int digit = from; digit < to; digit++) {
      largest = Math.max(largest, blockLength(digit));
    }
    return largest;
  }

  /** The elements that its passes handle, padding included, with a share for rows and nodes. */
  double effort() {
    double first = lanesIn(last()) * extents[0] / (real ? 2 : 1);
    double outer = middles() * (first + 2 * lanesIn(0) * extents[last()]);
    return outer + pieces() * (pieceLength() * (last() - 1.0) + ELEMENTS_PER_NODE) + width;
  }

  private double lanesIn(int digit) {
    return Butterflies.used(frequencies(digit)) / 2.0 + LANES_PER_BLOCK * runs(digit);
  }

  /** The least fast memory: a block and what it is made of, and the scratch. */
  long bytes() {
    long scratch = LineKernel.scratch(extents[0], real, width);
    for (int digit = 1; digit <= last(); digit++) {
      scratch =
          Math.max(scratch, PassKernel.scratch(extents[digit], width, digit == last(), digit == 1));
    }
    long foldedRow = real ? 2L * width : 0;
    return (2 * largestBlock(0, last() + 1) + foldedRow + scratch) * Double.BYTES;
  }
}
