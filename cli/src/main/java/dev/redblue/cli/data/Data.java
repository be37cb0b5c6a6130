package dev.redblue.cli.data;

import dev.redblue.runtime.support.Paging;
import java.lang.foreign.MemorySegment;

/**
 * A matrix or a vector.
 *
 * @param shape its form
 * @param values its doubles in the machine's byte order: row-major, complex numbers interleaved
 */
public record Data(Shape shape, MemorySegment values) {
  /** One of the doubles. */
  public double get(long index) {
    return Paging.get(values, index);
  }

  void set(long index, double value) {
    Paging.set(values, index, value);
  }

  /** Adds to an element, as a sparse matrix's entries for one place do. */
  void add(int row, int column, double real, double imaginary) {
    long at = shape.index(row, column);
    set(at, get(at) + real);
    if (shape.complex()) {
      set(at + 1, get(at + 1) + imaginary);
    }
  }

  /** The same numbers as complex ones. */
  public Data asComplex(Storage storage) {
    if (shape.complex()) {
      return this;
    }
    Data wide = storage.zeros(shape.withComplex(true));
    for (long i = 0; i < shape.doubles(); i++) {
      wide.set(2 * i, get(i));
    }
    return wide;
  }
}
