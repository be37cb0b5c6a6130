package dev.redblue.cli.internal.expr;

import dev.redblue.array.ElementType;
import dev.redblue.array.Shape;
import dev.redblue.cli.data.Triangle;
import java.lang.foreign.MemorySegment;
import java.util.Optional;
import java.util.SplittableRandom;

/** A dense input in memory. */
public record TestOperand(String name, ElementType type, Shape shape, MemorySegment values)
    implements Operand {
  /** Seeded numbers from -1 to 1. */
  public static Operand random(String name, ElementType type, int... extents) {
    Shape shape = Shape.of(extents);
    long count = shape.elements() * type.parts();
    double[] values = new SplittableRandom(name.hashCode()).doubles(count, -1, 1).toArray();
    return new TestOperand(name, type, shape, segment(type, values));
  }

  static MemorySegment segment(ElementType type, double... values) {
    float[] floats = new float[values.length];
    for (int i = 0; i < values.length; i++) {
      floats[i] = (float) values[i];
    }
    return type.isSingle() ? MemorySegment.ofArray(floats) : MemorySegment.ofArray(values);
  }

  @Override
  public boolean isConstant() {
    return false;
  }

  @Override
  public boolean isSparse() {
    return false;
  }

  @Override
  public Optional<Triangle> triangle() {
    return Optional.empty();
  }
}
