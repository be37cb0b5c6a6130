package dev.redblue.runtime.internal.disk;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.redblue.runtime.support.FileShape;
import dev.redblue.scheduler.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The first block of a store on a disk: lines of text, and then zeros.
 *
 * @param doubles the size of slow memory
 * @param memory the bound that its plan was made for, from which a resumed run gets the same tiles
 */
public record StoreHeader(long doubles, long memory) {
  static final int BYTES = FileShape.BLOCK;

  private static final String MAGIC = "redblue-store ";
  private static final String FIRST_LINES = MAGIC + "1\norder " + ByteOrder.nativeOrder() + "\n";
  private static final Pattern TEXT =
      Pattern.compile(FIRST_LINES + "doubles (\\d{1,18})\nmemory (\\d{1,18})\n\0*");

  /** The header of a file, if it is such a store. One that cannot be used is refused. */
  public static Optional<StoreHeader> read(Path file) {
    String text;
    try (InputStream in = Files.isRegularFile(file) ? Files.newInputStream(file) : null) {
      text = in == null ? "" : new String(in.readNBytes(BYTES), ISO_8859_1);
    } catch (IOException e) {
      throw new InputException(file + ": cannot read it: " + e.getMessage(), e);
    }
    Matcher fields = TEXT.matcher(text);
    if (fields.matches()) {
      return Optional.of(
          new StoreHeader(Long.parseLong(fields.group(1)), Long.parseLong(fields.group(2))));
    } else if (text.startsWith(MAGIC)) {
      throw new InputException(
          file
              + " is a damaged store, or one of a later release or another byte order; it is left"
              + " as it is");
    }
    return Optional.empty();
  }

  /** The size of the whole file. */
  public long fileBytes() {
    return Math.ceilDiv(DiskMemory.position(doubles), BYTES) * BYTES;
  }

  /** Makes the file, which takes room on the disk only as it is written. */
  public void create(Path file) throws IOException {
    String text = FIRST_LINES + "doubles " + doubles + "\nmemory " + memory + "\n";
    try (RandomAccessFile out = new RandomAccessFile(file.toFile(), "rw")) {
      out.write(Arrays.copyOf(text.getBytes(ISO_8859_1), BYTES));
      out.setLength(fileBytes());
      out.getFD().sync();
    }
  }
}
