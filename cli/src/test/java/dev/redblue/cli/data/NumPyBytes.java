package dev.redblue.cli.data;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Makes NumPy's files from their specification, also ones that NumPy would not write. */
public final class NumPyBytes {
  private NumPyBytes() {}

  /** A .npy file of version 3 in C order. The type and the sides are Python's text. */
  public static byte[] npy(String descr, String sides, byte[] elements) {
    byte[] header =
        "{'descr': %s, 'fortran_order': False, 'shape': (%s), }\n"
            .formatted(descr, sides)
            .getBytes(UTF_8);
    return ByteBuffer.allocate(12 + header.length + elements.length)
        .order(LITTLE_ENDIAN)
        .put("\u0093NUMPY\3\0".getBytes(ISO_8859_1))
        .putInt(header.length)
        .put(header)
        .put(elements)
        .array();
  }

  /** A .npy file of the type f2, f4, f8 or i4. */
  public static byte[] numbers(String type, String sides, double... values) {
    ByteBuffer bytes =
        ByteBuffer.allocate(values.length * (type.charAt(1) - '0')).order(LITTLE_ENDIAN);
    for (double value : values) {
      switch (type) {
        case "f2" -> bytes.putShort(Float.floatToFloat16((float) value));
        case "f4" -> bytes.putFloat((float) value);
        case "f8" -> bytes.putDouble(value);
        default -> bytes.putInt((int) value);
      }
    }
    return npy("'<" + type + "'", sides, bytes.array());
  }

  /** Writes a deflated archive of the named files. */
  public static Path zip(Path file, Map<String, byte[]> entries) throws IOException {
    try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(file))) {
      for (Map.Entry<String, byte[]> entry : entries.entrySet()) {
        out.putNextEntry(new ZipEntry(entry.getKey()));
        out.write(entry.getValue());
      }
    }
    return file;
  }
}
