package dev.redblue.scheduler.support;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_32BE;
import static java.nio.charset.StandardCharsets.UTF_32LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.redblue.scheduler.InputException;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.zip.GZIPInputStream;

/**
 * The one place where bytes become lines of text. It undoes gzip, knows UTF-8, UTF-16 and UTF-32
 * with or without a byte-order mark, takes any other byte as Windows Latin-1, and ends a line at
 * LF, CR or CRLF. It reads once and forwards, so a pipe serves as well as a file.
 */
public final class TextFile implements AutoCloseable {
  /** The refusal of a ZIP archive or a spreadsheet's own format. */
  public static final String ARCHIVE =
      "this is an archive or a workbook; unpack it, or save it as plain text";

  private static final int BUFFER = 1 << 16;
  private static final int SIGNATURE = 4;
  private static final char BYTE_ORDER_MARK = '\uFEFF';
  private static final char DOS_END_OF_FILE = 0x1A;

  private final String name;
  private final InputStream in;
  private final long mostCharacters;
  private final CharsetDecoder decoder;
  private final ByteBuffer bytes = ByteBuffer.allocate(BUFFER).flip();
  private final CharBuffer chars = CharBuffer.allocate(BUFFER).flip();
  private final StringBuilder line = new StringBuilder();
  private boolean drained;
  private boolean afterReturn;
  private boolean guessedLatin1;
  private long number;

  private TextFile(String name, InputStream raw, long length) throws IOException {
    this.name = name;
    PushbackInputStream stream = new PushbackInputStream(raw, SIGNATURE);
    boolean zipped = signature(stream).startsWith("1f8b");
    if (zipped) {
      stream = new PushbackInputStream(new GZIPInputStream(stream), SIGNATURE);
    }
    in = stream;
    mostCharacters = zipped ? Long.MAX_VALUE : length;
    decoder = charset(signature(stream)).newDecoder();
  }

  /** Opens a file, a pipe or a device. */
  public static TextFile open(Path file) {
    try {
      InputStream in = openBytes(file);
      try {
        long length = Files.isRegularFile(file) ? Files.size(file) : Long.MAX_VALUE;
        return new TextFile(file.toString(), in, length);
      } catch (IOException | RuntimeException e) {
        in.close();
        throw e;
      }
    } catch (IOException e) {
      throw unreadable(file.toString(), e);
    }
  }

  /** The refusal of a file that cannot be read. */
  public static InputException unreadable(String name, IOException cause) {
    return new InputException(name + ": cannot read it: " + Messages.reason(cause), cause);
  }

  private static InputStream openBytes(Path file) throws IOException {
    if (Files.isDirectory(file)) {
      throw new IOException("it is a directory");
    }
    // A channel's stream asks for its position, which a pipe refuses.
    boolean pipe = Files.exists(file) && !Files.isRegularFile(file);
    return pipe ? new FileInputStream(file.toFile()) : Files.newInputStream(file);
  }

  private static String signature(PushbackInputStream stream) throws IOException {
    byte[] first = stream.readNBytes(SIGNATURE);
    stream.unread(first);
    return HexFormat.of().formatHex(first);
  }

  private Charset charset(String signature) {
    if (signature.startsWith("504b0304") || signature.startsWith("d0cf11e0")) {
      throw error(1, ARCHIVE);
    } else if (signature.startsWith("934e554d")) {
      throw error(1, "this is a .npy file, where text is expected");
    } else if (signature.matches("(fffe|..00)0000")) {
      return UTF_32LE;
    } else if (signature.matches("0000(feff|00..)")) {
      return UTF_32BE;
    } else if (signature.matches("(fffe|..00).*")) {
      return UTF_16LE;
    }
    return signature.matches("(feff|00..).*") ? UTF_16BE : UTF_8;
  }

  /** Moves to the next line, if there is one. */
  public boolean next() {
    line.setLength(0);
    boolean any = false;
    while (chars.hasRemaining() || fill()) {
      char[] array = chars.array();
      int from = chars.position();
      if (afterReturn && array[from] == '\n') {
        from++;
      }
      afterReturn = false;
      int to = from;
      while (to < chars.limit() && array[to] != '\n' && array[to] != '\r') {
        if (array[to++] == 0) {
          throw error(number + 1, "it holds a NUL byte, so it is damaged or not a text file");
        }
      }
      if (line.length() + to - from > FileLimits.LINE) {
        throw error(number + 1, "a line may have at most " + FileLimits.LINE + " characters");
      }
      line.append(array, from, to - from);
      any |= to > from;
      if (to < chars.limit()) {
        afterReturn = array[to] == '\r';
        chars.position(to + 1);
        return finishLine();
      }
      chars.position(to);
    }
    if (any && line.charAt(line.length() - 1) == DOS_END_OF_FILE) {
      line.setLength(line.length() - 1);
    }
    return any && finishLine();
  }

  private boolean finishLine() {
    int marks = 0;
    while (marks < line.length() && line.charAt(marks) == BYTE_ORDER_MARK) {
      marks++;
    }
    line.delete(0, marks);
    number++;
    return true;
  }

  /** The current line without its end. It changes at the next call of {@link #next}. */
  public StringBuilder line() {
    return line;
  }

  /** The current line's number, from 1. */
  public long number() {
    return number;
  }

  /** The file's name, for messages. */
  public String name() {
    return name;
  }

  /** An upper bound on the file's length, to hold a header's promise against. */
  public long mostCharacters() {
    return mostCharacters;
  }

  /** Whether some bytes so far were not UTF-8. */
  public boolean guessedLatin1() {
    return guessedLatin1;
  }

  /** A refusal that names the file and a line. */
  public InputException error(long lineNumber, String message) {
    return new InputException(name + ", line " + Math.max(1, lineNumber) + ": " + message);
  }

  private boolean fill() {
    chars.clear();
    while (chars.position() == 0) {
      CoderResult result = decoder.decode(bytes, chars, drained);
      if (chars.position() > 0) {
        break;
      } else if (result.isError()) {
        takeAsLatin1();
      } else if (drained) {
        break;
      } else {
        readBytes();
      }
    }
    return chars.flip().hasRemaining();
  }

  private void takeAsLatin1() {
    if (!decoder.charset().equals(UTF_8)) {
      throw error(number + 1, "it is damaged or cut short: this is not " + decoder.charset());
    }
    guessedLatin1 = true;
    chars.put(new String(new byte[] {bytes.get()}, Charset.forName("windows-1252")));
  }

  private void readBytes() {
    try {
      bytes.compact();
      int read = in.read(bytes.array(), bytes.position(), bytes.remaining());
      drained = read < 0;
      bytes.position(bytes.position() + Math.max(0, read)).flip();
    } catch (IOException e) {
      throw unreadable(name, e);
    }
  }

  @Override
  public void close() {
    try {
      in.close();
    } catch (IOException e) {
      throw unreadable(name, e);
    }
  }
}
