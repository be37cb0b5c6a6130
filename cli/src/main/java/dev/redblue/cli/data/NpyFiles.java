package dev.redblue.cli.data;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE_UNALIGNED;

import dev.redblue.scheduler.InputException;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;

/** NumPy's .npy files. */
final class NpyFiles {
  private static final int CHUNK = 1 << 15;

  /** Columns transposed together, so that reads and writes both stay within a few pages. */
  private static final int STRIP = 64;

  private static final ValueLayout.OfDouble LITTLE_ENDIAN =
      JAVA_DOUBLE_UNALIGNED.withOrder(ByteOrder.LITTLE_ENDIAN);

  private NpyFiles() {}

  static Data read(Path file, Storage storage) throws IOException {
    try (FileChannel channel = FileChannel.open(file);
        Arena copying = Arena.ofConfined()) {
      Arena arena = storage.isMapped() ? Arena.ofAuto() : copying;
      return read(channel.map(FileChannel.MapMode.READ_ONLY, 0, channel.size(), arena), storage);
    } catch (InputException e) {
      throw new InputException(file + ": " + e.getMessage(), e);
    }
  }

  private static Data read(MemorySegment file, Storage storage) {
    NpyHeader header =
        NpyHeader.read(
            file.asSlice(0, Math.min(file.byteSize(), NpyHeader.MOST_BYTES)).toArray(JAVA_BYTE),
            file.byteSize());
    Shape shape = header.shape();
    MemorySegment stored = file.asSlice(header.length());
    if (header.kind() == 'f' && header.width() == Double.BYTES && !header.fortran()) {
      boolean usable =
          header.order() == ByteOrder.nativeOrder() && header.length() % Double.BYTES == 0;
      if (usable && storage.isMapped()) {
        return new Data(shape, stored);
      }
      Data data = storage.zeros(shape);
      ValueLayout layout = JAVA_DOUBLE_UNALIGNED.withOrder(header.order());
      MemorySegment.copy(stored, layout, 0, data.values(), JAVA_DOUBLE, 0, shape.doubles());
      return data;
    }
    Data data = storage.zeros(shape);
    int strip = header.fortran() ? STRIP : shape.columns();
    for (int first = 0; first < shape.columns() && shape.rows() > 0; first += strip) {
      for (int row = 0; row < shape.rows(); row++) {
        for (int column = first; column < Math.min(shape.columns(), first + strip); column++) {
          long to = shape.index(row, column);
          long from = header.fortran() ? ((long) column * shape.rows() + row) * shape.parts() : to;
          for (int part = 0; part < shape.parts(); part++) {
            data.set(to + part, header.number(stored, from + part));
          }
        }
      }
    }
    return data.withEpsilon(header.epsilon());
  }

  static void write(OutputStream out, Data data) throws IOException {
    out.write(NpyHeader.of(data.shape()));
    byte[] buffer = new byte[CHUNK * Double.BYTES];
    MemorySegment chunk = MemorySegment.ofArray(buffer);
    for (long at = 0; at < data.shape().doubles(); at += CHUNK) {
      int count = (int) Math.min(CHUNK, data.shape().doubles() - at);
      MemorySegment.copy(
          data.values(), JAVA_DOUBLE, at * Double.BYTES, chunk, LITTLE_ENDIAN, 0, count);
      out.write(buffer, 0, count * Double.BYTES);
    }
  }
}
