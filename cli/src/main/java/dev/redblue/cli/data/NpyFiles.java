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
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;

/** NumPy's .npy files. */
final class NpyFiles {
  private static final int CHUNK = 1 << 15;

  /** Columns transposed together, so that reads and writes both stay within a few pages. */
  private static final int STRIP = 64;

  private NpyFiles() {}

  static TypedData read(Path file, Storage storage) throws IOException {
    try (FileChannel channel = FileChannel.open(file);
        Arena copying = Arena.ofConfined()) {
      Arena arena = storage.isMapped() ? Arena.ofAuto() : copying;
      return read(channel.map(FileChannel.MapMode.READ_ONLY, 0, channel.size(), arena), storage);
    } catch (InputException e) {
      throw new InputException(file + ": " + e.getMessage(), e);
    }
  }

  private static TypedData read(MemorySegment file, Storage storage) {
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
        return header.describe(new Data(shape, stored));
      }
      Data data = storage.zeros(shape);
      ValueLayout layout = JAVA_DOUBLE_UNALIGNED.withOrder(header.order());
      MemorySegment.copy(stored, layout, 0, data.values(), JAVA_DOUBLE, 0, shape.doubles());
      return header.describe(data);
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
    return header.describe(data);
  }

  static void write(OutputStream out, TypedData typed) throws IOException {
    Data data = typed.data();
    boolean single = typed.isSingle();
    out.write(NpyHeader.of(data.shape(), typed.scalar(), single ? Float.BYTES : Double.BYTES));
    ByteBuffer chunk = ByteBuffer.allocate(CHUNK * Double.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    long count = data.shape().doubles();
    for (long at = 0; at < count; chunk.clear()) {
      for (; at < count && chunk.hasRemaining(); at++) {
        if (single) {
          chunk.putFloat((float) data.get(at));
        } else {
          chunk.putDouble(data.get(at));
        }
      }
      out.write(chunk.array(), 0, chunk.position());
    }
  }
}
