package dev.redblue.cli.data;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.redblue.runtime.support.Paging;
import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.Limits;
import dev.redblue.scheduler.support.Tokenizer;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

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
  /** The longest header that is read. */
  static final int MOST_BYTES = 1 << 16;

  /** NumPy pads a header to a multiple of this. */
  static final int ALIGNMENT = 64;

  private static final byte[] MAGIC = "\u0093NUMPY".getBytes(ISO_8859_1);
  private static final int NEWEST_VERSION = 3;

  private static final double HALF_EPSILON = 0x1p-10;
  private static final Pattern TYPE = Pattern.compile("([<>|=]?)(f[248]|[iu][1248]|b1|c8|c16)");

  static boolean startsWithMagic(byte[] start) {
    return start.length >= MAGIC.length
        && Arrays.equals(start, 0, MAGIC.length, MAGIC, 0, MAGIC.length);
  }

  /** Reads the header from a file's first bytes, and holds it against the file's size. */
  static NpyHeader read(byte[] start, long fileBytes) {
    if (!startsWithMagic(start)) {
      throw new InputException("it does not start as a .npy file does");
    }
    ByteBuffer bytes = ByteBuffer.wrap(start).order(ByteOrder.LITTLE_ENDIAN).position(MAGIC.length);
    if (bytes.remaining() < 2 + Integer.BYTES) {
      throw new InputException("the file ends inside its header");
    }
    int version = Byte.toUnsignedInt(bytes.get());
    int minor = Byte.toUnsignedInt(bytes.get());
    if (version < 1 || version > NEWEST_VERSION || minor != 0) {
      throw new InputException(
          "version %d.%d of .npy is unknown or newer than this RedBlue, which reads 1.0 to 3.0"
              .formatted(version, minor));
    }
    long textLength = version == 1 ? bytes.getChar() : Integer.toUnsignedLong(bytes.getInt());
    if (textLength > bytes.remaining()) {
      throw new InputException(
          "its header claims %d bytes, past the file's end or the limit of %d"
              .formatted(textLength, MOST_BYTES));
    }
    String text =
        new String(start, bytes.position(), (int) textLength, version < 3 ? ISO_8859_1 : UTF_8);
    NpyHeader header = parse(text, bytes.position() + (int) textLength);
    long held = fileBytes - header.length;
    if (held % header.width != 0 || held / header.width != header.shape.doubles()) {
      throw new InputException(
          "its header promises %s, which takes %.0f bytes, but %d follow it"
              .formatted(header.shape, (double) header.shape.doubles() * header.width, held));
    }
    return header;
  }

  private static NpyHeader parse(String text, int length) {
    String descr = field(text, "descr", "['\"]?((?s)\\[.*+|[^'\"]*+)");
    Matcher type = TYPE.matcher(descr);
    if (!type.matches()) {
      throw new InputException(NpyTypes.refusal(descr));
    }
    ByteOrder order =
        switch (type.group(1)) {
          case "<" -> ByteOrder.LITTLE_ENDIAN;
          case ">" -> ByteOrder.BIG_ENDIAN;
          default -> ByteOrder.nativeOrder();
        };
    char kind = type.group(2).charAt(0);
    String sides = field(text, "shape", "\\(([^)]*+)\\)");
    Shape shape = shape(sides).withComplex(kind == 'c');
    int width = Integer.parseInt(type.group(2).substring(1)) / shape.parts();
    boolean fortran = field(text, "fortran_order", "(True|False)").equals("True");
    return new NpyHeader(
        shape, sides.isBlank(), kind == 'c' ? 'f' : kind, width, order, fortran, length);
  }

  private static String field(String text, String key, String value) {
    Matcher field = Pattern.compile("['\"]" + key + "['\"]\\s*+:\\s*+" + value).matcher(text);
    if (!field.find()) {
      throw new InputException("its header is damaged: it gives no '" + key + "'");
    }
    return field.group(1);
  }

  private static Shape shape(String tuple) {
    // Python 2 wrote an L after a long.
    List<Integer> sides =
        Arrays.stream(tuple.replace("L", "").split(",", -1))
            .filter(side -> !side.isBlank())
            .map(side -> (int) Tokenizer.natural(side.strip(), "a dimension", Limits.EDGES))
            .toList();
    return switch (sides.size()) {
      case 0 -> Shape.vector(1);
      case 1 -> Shape.vector(sides.getFirst());
      case 2 -> Shape.matrix(sides.getFirst(), sides.getLast());
      default ->
          throw new InputException(
              "it has " + sides.size() + " dimensions, but only vectors and matrices can be used");
    };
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
    String sides = shape.rows() + (shape.vector() ? "," : ", " + shape.columns());
    String text =
        "{'descr': '<%s%s', 'fortran_order': False, 'shape': (%s), }"
            .formatted(shape.complex() ? "c" : "f", width * shape.parts(), scalar ? "" : sides);
    int preamble = MAGIC.length + 2 + Short.BYTES;
    int length = Math.ceilDiv(preamble + text.length() + 1, alignment) * alignment;
    String padded = text + " ".repeat(length - preamble - text.length() - 1) + "\n";
    return ByteBuffer.allocate(length)
        .order(ByteOrder.LITTLE_ENDIAN)
        .put(MAGIC)
        .put(new byte[] {1, 0})
        .putShort((short) padded.length())
        .put(padded.getBytes(ISO_8859_1))
        .array();
  }
}
