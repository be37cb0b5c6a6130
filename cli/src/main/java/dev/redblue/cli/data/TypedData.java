package dev.redblue.cli.data;

import dev.redblue.runtime.support.Paging;
import java.lang.foreign.MemorySegment;

/**
 * Numbers with the precision and the dimensions that they have in a file.
 *
 * @param data the numbers, as doubles
 * @param epsilon the machine epsilon of the file's type
 * @param scalar whether the file has no dimension at all; the data is then a vector of one
 */
public record TypedData(Data data, double epsilon, boolean scalar) {
  /** Numbers that are doubles in the file too. */
  public TypedData(Data data) {
    this(data, Math.ulp(1.0), false);
  }

  /** A copy of floats, which a .npy file will hold as floats again. */
  public static TypedData ofFloats(Shape shape, MemorySegment floats, Storage storage) {
    Data data = storage.zeros(shape);
    for (long i = 0; i < shape.doubles(); i++) {
      data.set(i, Paging.getFloat(floats, i));
    }
    return new TypedData(data, Math.ulp(1f), false);
  }

  /** The same vector of one, as a scalar. */
  public TypedData asScalar() {
    return new TypedData(data, epsilon, true);
  }

  /** Whether floats hold its numbers exactly. */
  public boolean isSingle() {
    return epsilon >= Math.ulp(1f);
  }

  /** A copy of its numbers as floats. */
  public MemorySegment toFloats(Storage storage) {
    long count = data.shape().doubles();
    MemorySegment floats = storage.floats(count);
    for (long i = 0; i < count; i++) {
      Paging.setFloat(floats, i, (float) data.get(i));
    }
    return floats;
  }
}
