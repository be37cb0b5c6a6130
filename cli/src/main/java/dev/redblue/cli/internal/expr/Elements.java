package dev.redblue.cli.internal.expr;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE_UNALIGNED;
import static java.lang.foreign.ValueLayout.JAVA_FLOAT_UNALIGNED;

import dev.redblue.array.ElementType;
import java.lang.foreign.MemorySegment;

/** Reads the elements of any type as doubles. */
record Elements(MemorySegment values, ElementType type) {
  double re(long element) {
    return part(element * type.parts());
  }

  double im(long element) {
    return type.isComplex() ? part(2 * element + 1) : 0;
  }

  Complex get(long element) {
    return new Complex(re(element), im(element));
  }

  private double part(long index) {
    return type.isSingle()
        ? values.getAtIndex(JAVA_FLOAT_UNALIGNED, index)
        : values.getAtIndex(JAVA_DOUBLE_UNALIGNED, index);
  }
}
