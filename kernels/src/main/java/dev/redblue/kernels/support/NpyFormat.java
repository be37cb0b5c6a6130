package dev.redblue.kernels.support;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.redblue.array.ElementType;
import dev.redblue.runtime.support.FileShape;
import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.Limits;
import dev.redblue.scheduler.support.Tokenizer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * The header of a .npy file, as the format has it.
 *
 * @param sides the array's extents, at most two
 * @param kind NumPy's letter for the type of an element: f, c, i, u or b
 * @param bytes those of an element
 * @param order their order within each number
 * @param fortran whether columns, not rows, are contiguous
 * @param length the header's bytes
 */
public record NpyFormat(
    List<Integer> sides, char kind, int bytes, ByteOrder order, boolean fortran, int length) {
  /** The longest header that is read. */
  public static final int MOST_BYTES = 1 << 16;

  /** NumPy pads a header to a multiple of this. */
  public static final int ALIGNMENT = 64;

  /** From this size on a header fills a block of the disk, so that rows can start on one. */
  private static final long LARGE_BYTES = 1 << 20;

  private static final byte[] MAGIC = "\u0093NUMPY".getBytes(ISO_8859_1);
  private static final int NEWEST_VERSION = 3;
  private static final Pattern TYPE = Pattern.compile("([<>|=]?)(f[248]|[iu][1248]|b1|c8|c16)");

  /** Whether a file's first bytes are those of the format. */
  public static boolean startsWithMagic(byte[] start) {
    return start.length >= MAGIC.length
        && Arrays.equals(start, 0, MAGIC.length, MAGIC, 0, MAGIC.length);
  }

  /** Reads the header from a file's first bytes. */
  public static NpyFormat read(byte[] start) {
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
    return parse(text, bytes.position() + (int) textLength);
  }

  private static NpyFormat parse(String text, int length) {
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
    List<Integer> sides = sides(field(text, "shape", "\\(([^)]*+)\\)"));
    int bytes = Integer.parseInt(type.group(2).substring(1));
    boolean fortran = field(text, "fortran_order", "(True|False)").equals("True");
    return new NpyFormat(sides, type.group(2).charAt(0), bytes, order, fortran, length);
  }

  private static String field(String text, String key, String value) {
    Matcher field = Pattern.compile("['\"]" + key + "['\"]\\s*+:\\s*+" + value).matcher(text);
    if (!field.find()) {
      throw new InputException("its header is damaged: it gives no '" + key + "'");
    }
    return field.group(1);
  }

  private static List<Integer> sides(String tuple) {
    // Python 2 wrote an L after a long.
    List<Integer> sides =
        Arrays.stream(tuple.replace("L", "").split(",", -1))
            .filter(side -> !side.isBlank())
            .map(side -> (int) Tokenizer.natural(side.strip(), "a dimension", Limits.EDGES))
            .toList();
    if (sides.size() > 2) {
      throw new InputException(
          "it has " + sides.size() + " dimensions, but only vectors and matrices can be used");
    }
    return sides;
  }

  /** The alignment of the header of a file that a plan writes in place. */
  public static int alignmentFor(long dataBytes) {
    return dataBytes < LARGE_BYTES ? ALIGNMENT : FileShape.BLOCK;
  }

  /** The header of little-endian elements in rows, in version 1.0. */
  public static byte[] write(List<Integer> sides, ElementType type, int alignment) {
    String tuple = sides.stream().map(String::valueOf).collect(Collectors.joining(", "));
    String text =
        "{'descr': '<%s%s', 'fortran_order': False, 'shape': (%s), }"
            .formatted(
                type.isComplex() ? "c" : "f",
                type.bytes(),
                sides.size() == 1 ? tuple + "," : tuple);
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
