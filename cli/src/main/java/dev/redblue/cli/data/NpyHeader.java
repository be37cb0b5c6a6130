package dev.redblue.cli.data;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.Limits;
import dev.redblue.scheduler.io.internal.Messages;
import dev.redblue.scheduler.io.internal.Words;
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
 * @param kind NumPy's letter for the type of a number: f, i, u or b
 * @param width the bytes in a number, or in each part of a complex one
 * @param order their order
 * @param fortran whether columns, not rows, are contiguous
 * @param length the header's bytes
 */
record NpyHeader(Shape shape, char kind, int width, ByteOrder order, boolean fortran, int length) {
  private static final byte[] MAGIC = "\u0093NUMPY".getBytes(ISO_8859_1);
  private static final int NEWEST_VERSION = 3;
  private static final int MOST_BYTES = 1 << 16;
  private static final int ALIGNMENT = 64;
  private static final Pattern TYPE = Pattern.compile("([<>|=]?)(f[248]|[iu][1248]|b1|c8|c16)");

  static boolean startsWithMagic(byte[] start) {
    return start.length >= MAGIC.length
        && Arrays.equals(start, 0, MAGIC.length, MAGIC, 0, MAGIC.length);
  }

  /**
   * Reads the header of a file that starts with the magic, and holds it against the file's size.
   */
  static NpyHeader read(MemorySegment file) {
    byte[] start = file.asSlice(0, Math.min(file.byteSize(), MOST_BYTES)).toArray(JAVA_BYTE);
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
    String text = new String(start, bytes.position(), (int) textLength, ISO_8859_1);
    NpyHeader header = parse(text, bytes.position() + (int) textLength);
    long held = file.byteSize() - header.length;
    if (held % header.width != 0 || held / header.width != header.shape.doubles()) {
      throw new InputException(
          "its header promises %s, which takes %.0f bytes, but %d follow it"
              .formatted(header.shape, (double) header.shape.doubles() * header.width, held));
    }
    return header;
  }

  private static NpyHeader parse(String text, int length) {
    String descr = field(text, "descr", "['\"]?([^'\"]*+)");
    Matcher type = TYPE.matcher(descr);
    if (!type.matches()) {
      throw new InputException(
          "its type %s is not a float of up to 64 bits, a complex, an integer or a boolean"
              .formatted(Messages.quote(descr)));
    }
    ByteOrder order =
        switch (type.group(1)) {
          case "<" -> ByteOrder.LITTLE_ENDIAN;
          case ">" -> ByteOrder.BIG_ENDIAN;
          default -> ByteOrder.nativeOrder();
        };
    char kind = type.group(2).charAt(0);
    Shape shape = shape(field(text, "shape", "\\(([^)]*+)\\)")).withComplex(kind == 'c');
    int width = Integer.parseInt(type.group(2).substring(1)) / shape.parts();
    boolean fortran = field(text, "fortran_order", "(True|False)").equals("True");
    return new NpyHeader(shape, kind == 'c' ? 'f' : kind, width, order, fortran, length);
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
            .map(side -> (int) Words.natural(side.strip(), "a dimension", Limits.EDGES))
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

  /** The header of little-endian doubles in rows, in version 1.0. */
  static byte[] of(Shape shape) {
    String text =
        "{'descr': '<%s', 'fortran_order': False, 'shape': (%s,%s), }"
            .formatted(
                shape.complex() ? "c16" : "f8",
                shape.rows(),
                shape.vector() ? "" : " " + shape.columns());
    int preamble = MAGIC.length + 2 + Short.BYTES;
    int length = Math.ceilDiv(preamble + text.length() + 1, ALIGNMENT) * ALIGNMENT;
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
