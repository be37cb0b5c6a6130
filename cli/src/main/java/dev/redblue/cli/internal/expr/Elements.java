package dev.redblue.cli.internal.expr;

import dev.redblue.array.ElementType;
import dev.redblue.runtime.support.Paging;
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
    return type.isSingle() ? Paging.getFloat(values, index) : Paging.get(values, index);
  }
}
