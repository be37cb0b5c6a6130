package dev.redblue.cli.data;

import dev.redblue.kernels.support.NpyFormat;
import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.support.Messages;
import java.io.IOException;
import java.io.InputStream;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;

/**
 * Streams the numbers of one array in an archive. It never unpacks more than the size that the
 * directory claims, and checks length and checksum itself, since {@code ZipFile} checks neither.
 */
final class NpzMember {
  private final String place;
  private final ZipEntry entry;
  private final InputStream in;
  private final CRC32 checksum = new CRC32();
  private final byte[] buffer = new byte[NpyFormat.MOST_BYTES];
  private final MemorySegment bytes = MemorySegment.ofArray(buffer);
  private final NpyHeader header;
  private long unread;
  private int held;
  private int taken;

  NpzMember(String place, ZipEntry entry, InputStream in) {
    this.place = place;
    this.entry = entry;
    this.in = in;
    unread = entry.getSize();
    int filled = fill(0);
    try {
      header = NpyHeader.read(Arrays.copyOf(buffer, filled), entry.getSize());
    } catch (InputException e) {
      throw error(String.valueOf(e.getMessage()));
    }
    int rest = filled - header.length();
    System.arraycopy(buffer, header.length(), buffer, 0, rest);
    held = fill(rest) / header.width();
  }

  NpyHeader header() {
    return header;
  }

  /** The next number in the file's order; a complex one is two. */
  double next() {
    if (taken == held) {
      held = fill(0) / header.width();
      taken = 0;
    }
    return header.number(bytes, taken++);
  }

  /** The next number as an index from 0 to {@code most}. */
  int nextIndex(int most) {
    if (header.kind() != 'i' && header.kind() != 'u') {
      throw error("it must hold integers");
    }
    double index = next();
    if (index < 0 || index > most) {
      throw error("it holds %d, where only 0 to %d can stand".formatted((long) index, most));
    }
    return (int) index;
  }

  TypedData toDense(Storage storage) {
    Shape shape = header.shape();
    Data data;
    try {
      data = storage.zeros(shape);
    } catch (InputException e) {
      throw error(String.valueOf(e.getMessage()));
    }
    for (long i = 0; i < shape.doubles() / shape.parts(); i++) {
      long at =
          header.fortran()
              ? shape.index((int) (i % shape.rows()), (int) (i / shape.rows()))
              : i * shape.parts();
      for (int part = 0; part < shape.parts(); part++) {
        data.set(at + part, next());
      }
    }
    return header.describe(data);
  }

  /** Reads past the numbers that are not needed, so that the checksum is still compared. */
  void skipRest() {
    while (unread > 0) {
      fill(0);
    }
  }

  /** Fills the buffer from a position on, and returns the bytes in it. */
  private int fill(int from) {
    int wanted = (int) Math.min(buffer.length - from, unread);
    try {
      if (in.readNBytes(buffer, from, wanted) < wanted) {
        throw damaged("it is shorter than the directory says");
      }
      checksum.update(buffer, from, wanted);
      unread -= wanted;
      if (unread == 0 && in.read() >= 0) {
        throw damaged("it is longer than the directory says");
      } else if (unread == 0 && checksum.getValue() != entry.getCrc()) {
        throw damaged("its checksum is wrong");
      }
    } catch (IOException e) {
      throw damaged(Messages.reason(e));
    }
    return from + wanted;
  }

  private InputException damaged(String cause) {
    return error("the archive is damaged: " + cause);
  }

  /** A refusal that names the file and the member. */
  InputException error(String message) {
    return new InputException(place + ": " + message);
  }
}
