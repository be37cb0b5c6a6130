package dev.redblue.kernels.internal.dense;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE_UNALIGNED;

import java.lang.foreign.MemorySegment;
import java.util.SplittableRandom;

/**
 * A random vector on its way through matrices, for Freivalds' check: two products are equal if they
 * take it to the same place. Each matrix is read once, row by row.
 *
 * @param value the vector
 * @param magnitude the same with every term made positive, which bounds the rounding error
 */
record Probe(double[] value, double[] magnitude) {
  private static final double EPSILON = Math.ulp(1.0);

  /** Entries keep away from zero, so that no column's error can hide. */
  static Probe random(int length) {
    SplittableRandom random = new SplittableRandom(length);
    Probe probe = zeros(length);
    for (int i = 0; i < length; i++) {
      probe.magnitude[i] = random.nextDouble(0.5, 1);
      probe.value[i] = random.nextBoolean() ? probe.magnitude[i] : -probe.magnitude[i];
    }
    return probe;
  }

  static Probe zeros(int length) {
    return new Probe(new double[length], new double[length]);
  }

  /** Copies a row of a matrix that is as wide as the buffer. */
  static void read(MemorySegment matrix, int row, double[] buffer) {
    long start = (long) row * buffer.length * Double.BYTES;
    MemorySegment.copy(matrix, JAVA_DOUBLE_UNALIGNED, start, buffer, 0, buffer.length);
  }

  /** A matrix of so many rows times this vector. */
  Probe through(MemorySegment matrix, int rows) {
    Probe image = zeros(rows);
    double[] entries = new double[value.length];
    for (int row = 0; row < rows; row++) {
      read(matrix, row, entries);
      image.addRow(row, entries, entries.length, this);
    }
    return image;
  }

  /** Adds to one element the product of a row's first entries and another vector. */
  void addRow(int element, double[] entries, int count, Probe other) {
    double sum = 0;
    double bound = 0;
    for (int i = 0; i < count; i++) {
      sum += entries[i] * other.value[i];
      bound += Math.abs(entries[i]) * other.magnitude[i];
    }
    value[element] += sum;
    magnitude[element] += bound;
  }

  /** Adds a column's first entries, times one element of another vector. */
  void addColumn(int element, double[] entries, int count, Probe other) {
    double factor = other.value[element];
    double bound = other.magnitude[element];
    for (int i = 0; i < count; i++) {
      value[i] += entries[i] * factor;
      magnitude[i] += Math.abs(entries[i]) * bound;
    }
  }

  /**
   * Whether another vector is this one but for rounding in sums of so many terms. An element that
   * is infinite or NaN here need only be one of those there.
   */
  boolean matches(Probe other, long terms) {
    for (int i = 0; i < value.length; i++) {
      double allowed = 2 * (terms + 2) * (EPSILON * magnitude[i] + Double.MIN_NORMAL);
      boolean close =
          Double.isFinite(value[i])
              ? Math.abs(value[i] - other.value[i]) <= allowed
              : !Double.isFinite(other.value[i]);
      if (!close) {
        return false;
      }
    }
    return true;
  }
}
