package dev.redblue.array;

/**
 * How a tile lies in a node's value. {@link RowMajor} suits most kernels. One of your own must be a
 * value, such as a record, since equal layouts share their nodes.
 *
 * <p>Fast memory is a {@code double[]}. A tile of single precision keeps two floats in each double,
 * the first in its low half.
 */
public interface Layout {
  /** The type in which the tile holds its elements; they are converted as needed. */
  ElementType type();

  /** The doubles that the tile takes. Unused ones arrive as zeros, except in {@link RowMajor}. */
  int length();

  /** Where an element's real part lies, counted in numbers of the type's precision. */
  int index(int row, int lane);

  /** How many numbers an imaginary part lies after its real part. */
  default int imaginary() {
    return 1;
  }

  /** Reads a part of an element, 0 for real and 1 for imaginary, of a tile at an offset. */
  default double get(double[] memory, int tile, int row, int lane, int part) {
    if (part >= type().parts()) {
      return 0;
    }
    int index = index(row, lane) + part * imaginary();
    if (!type().isSingle()) {
      return memory[tile + index];
    }
    long pair = Double.doubleToRawLongBits(memory[tile + (index >> 1)]);
    return Float.intBitsToFloat((int) (pair >>> (Float.SIZE * (index & 1))));
  }

  /** Writes a part of an element. */
  default void set(double[] memory, int tile, int row, int lane, int part, double value) {
    int index = index(row, lane) + part * imaginary();
    if (type().isSingle()) {
      int shift = Float.SIZE * (index & 1);
      long bits = Integer.toUnsignedLong(Float.floatToRawIntBits((float) value)) << shift;
      long other =
          Double.doubleToRawLongBits(memory[tile + (index >> 1)]) & ~(0xFFFFFFFFL << shift);
      memory[tile + (index >> 1)] = Double.longBitsToDouble(other | bits);
    } else {
      memory[tile + index] = value;
    }
  }
}
