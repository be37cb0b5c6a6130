package dev.redblue.bench;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_FLOAT;

import dev.redblue.array.ArrayView;
import dev.redblue.array.ElementType;
import dev.redblue.array.Shape;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.SplittableRandom;

/** The elements of an array, row after row. */
record Values(ElementType type, Shape shape, MemorySegment segment) {
  /** Zeros in a plain Java array. */
  static Values zeros(ElementType type, Shape shape) {
    int length = Math.toIntExact(shape.elements() * type.parts());
    return new Values(
        type,
        shape,
        type.isSingle()
            ? MemorySegment.ofArray(new float[length])
            : MemorySegment.ofArray(new double[length]));
  }

  /** Seeded real numbers between {@code -bound} and {@code bound}, in a plain Java array. */
  static Values random(long seed, double bound, ElementType type, int... extents) {
    Values values = zeros(type, Shape.of(extents));
    SplittableRandom random = new SplittableRandom(seed);
    for (long i = 0; i < values.shape.elements(); i++) {
      double element = random.nextDouble(-bound, bound);
      if (type.isSingle()) {
        values.segment.setAtIndex(JAVA_FLOAT, i, (float) element);
      } else {
        values.segment.setAtIndex(JAVA_DOUBLE, i, element);
      }
    }
    return values;
  }

  ArrayView view() {
    return ArrayView.of(segment);
  }

  int[] extents() {
    return Arrays.copyOfRange(new int[] {shape.rows(), shape.columns()}, 2 - shape.dimensions(), 2);
  }

  /** Fails the match unless another result of the same type differs only by rounding. */
  void requireAgreement(String who, MemorySegment other) {
    Match.requireAgreement(who, doubles(segment), doubles(other), type.isSingle() ? 1e-4 : 1e-11);
  }

  private MemorySegment doubles(MemorySegment numbers) {
    if (!type.isSingle()) {
      return numbers;
    }
    double[] widened = new double[Math.toIntExact(numbers.byteSize() / Float.BYTES)];
    Arrays.setAll(widened, i -> numbers.getAtIndex(JAVA_FLOAT, i));
    return MemorySegment.ofArray(widened);
  }
}
