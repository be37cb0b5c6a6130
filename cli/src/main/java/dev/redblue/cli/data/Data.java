package dev.redblue.cli.data;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;

/**
 * A matrix or a vector.
 *
 * @param shape its form
 * @param values its doubles in the machine's byte order: row-major, complex numbers interleaved
 * @param epsilon the machine epsilon of the type that the numbers came in
 */
public record Data(Shape shape, MemorySegment values, double epsilon) {
  /** Numbers that came in doubles. */
  public Data(Shape shape, MemorySegment values) {
    this(shape, values, Math.ulp(1.0));
  }

  Data withEpsilon(double ofTheType) {
    return new Data(shape, values, ofTheType);
  }

  /** Whether floats hold its numbers exactly, because of the type that they came in. */
  public boolean isSingle() {
    return epsilon >= Math.ulp(1f);
  }

  /** A copy of floats, which a .npy file will hold as floats again. */
  public static Data ofFloats(Shape shape, MemorySegment floats, Storage storage) {
    Data data = storage.zeros(shape);
    for (long i = 0; i < shape.doubles(); i++) {
      data.set(i, floats.getAtIndex(ValueLayout.JAVA_FLOAT, i));
    }
    return data.withEpsilon(Math.ulp(1f));
  }

  /** A copy of its numbers as floats. */
  public MemorySegment toFloats(Storage storage) {
    MemorySegment floats = storage.floats(shape.doubles());
    for (long i = 0; i < shape.doubles(); i++) {
      floats.setAtIndex(ValueLayout.JAVA_FLOAT, i, (float) get(i));
    }
    return floats;
  }

  /** One of the doubles. */
  public double get(long index) {
    return values.getAtIndex(ValueLayout.JAVA_DOUBLE, index);
  }

  void set(long index, double value) {
    values.setAtIndex(ValueLayout.JAVA_DOUBLE, index, value);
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
    return wide.withEpsilon(epsilon);
  }
}
