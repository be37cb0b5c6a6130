package dev.redblue.cli.data;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import dev.redblue.array.ElementType;
import dev.redblue.kernels.support.NpyFormat;
import dev.redblue.runtime.support.Paging;
import dev.redblue.scheduler.InputException;
import java.lang.foreign.MemorySegment;
import java.nio.ByteOrder;
import java.util.List;

/**
 * What stands before the elements of a .npy file.
 *
 * @param shape the array's form
 * @param scalar whether it has no dimension, and so counts as a vector of one
 * @param kind NumPy's letter for the type of a number: f, i, u or b
 * @param width the bytes in a number, or in each part of a complex one
 * @param order their order
 * @param fortran whether columns, not rows, are contiguous
 * @param length the header's bytes
 */
record NpyHeader(
    Shape shape,
    boolean scalar,
    char kind,
    int width,
    ByteOrder order,
    boolean fortran,
    int length) {
  private static final double HALF_EPSILON = 0x1p-10;

  /** Reads the header from a file's first bytes, and holds it against the file's size. */
  static NpyHeader read(byte[] start, long fileBytes) {
    NpyFormat format = NpyFormat.read(start);
    List<Integer> sides = format.sides();
    boolean complex = format.kind() == 'c';
    Shape shape =
        sides.size() == 2
            ? Shape.matrix(sides.getFirst(), sides.getLast())
            : Shape.vector(sides.isEmpty() ? 1 : sides.getFirst());
    NpyHeader header =
        new NpyHeader(
            shape.withComplex(complex),
            sides.isEmpty(),
            complex ? 'f' : format.kind(),
            format.bytes() / (complex ? 2 : 1),
            format.order(),
            format.fortran(),
            format.length());
    long held = fileBytes - header.length;
    if (held % header.width != 0 || held / header.width != header.shape.doubles()) {
      throw new InputException(
          "its header promises %s, which takes %.0f bytes, but %d follow it"
              .formatted(header.shape, (double) header.shape.doubles() * header.width, held));
    }
    return header;
  }

  /** Whether its numbers are this machine's floats of a width, aligned and row after row. */
  boolean isPlain(int bytes) {
    return kind == 'f'
        && width == bytes
        && !fortran
        && order == ByteOrder.nativeOrder()
        && length % bytes == 0;
  }

  /** The numbers that were read, with what this header says of them. */
  TypedData describe(Data data) {
    return new TypedData(data, epsilon(), scalar);
  }

  /** The machine epsilon of the type. Integers count as the doubles that they become. */
  double epsilon() {
    if (kind != 'f' || width == Double.BYTES) {
      return Math.ulp(1.0);
    }
    return width == Float.BYTES ? Math.ulp(1f) : HALF_EPSILON;
  }

  /** One of the numbers that follow the header. */
  double number(MemorySegment stored, long index) {
    Paging.touch(stored, index * width);
    boolean highFirst = order == ByteOrder.BIG_ENDIAN;
    long bits = 0;
    for (int i = 0; i < width; i++) {
      byte next = stored.get(JAVA_BYTE, index * width + (highFirst ? i : width - 1 - i));
      bits = (bits << Byte.SIZE) | Byte.toUnsignedLong(next);
    }
    int unused = Long.SIZE - Byte.SIZE * width;
    return switch (kind) {
      case 'b' -> bits == 0 ? 0 : 1;
      case 'i' -> (double) ((bits << unused) >> unused);
      case 'u' -> bits >= 0 ? (double) bits : 2 * (double) ((bits >>> 1) | (bits & 1));
      default ->
          switch (width) {
            case Short.BYTES -> Float.float16ToFloat((short) bits);
            case Float.BYTES -> Float.intBitsToFloat((int) bits);
            default -> Double.longBitsToDouble(bits);
          };
    };
  }

  /** The header of little-endian floats or doubles in rows, in version 1.0. */
  static byte[] of(Shape shape, boolean scalar, int width, int alignment) {
    List<Integer> sides =
        scalar
            ? List.of()
            : shape.vector() ? List.of(shape.rows()) : List.of(shape.rows(), shape.columns());
    return NpyFormat.write(sides, ElementType.of(width == Float.BYTES, shape.complex()), alignment);
  }
}
