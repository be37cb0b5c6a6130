package dev.redblue.cli.data;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import dev.redblue.kernels.support.NpyFormat;
import dev.redblue.runtime.support.MappedFiles;
import dev.redblue.runtime.support.Paging;
import dev.redblue.scheduler.InputException;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Optional;

/** NumPy's .npy files. */
final class NpyFiles {
  private static final int CHUNK = 1 << 15;

  /**
   * The side of a block that is transposed, so that reads and writes both stay within few pages.
   */
  private static final int BLOCK = 500;

  private NpyFiles() {}

  static TypedData read(Path file, Storage storage) throws IOException {
    try (FileChannel channel = FileChannel.open(file);
        Arena copying = Arena.ofConfined()) {
      return read(
          storage.isMapped()
              ? MappedFiles.map(file, false)
              : channel.map(FileChannel.MapMode.READ_ONLY, 0, channel.size(), copying),
          storage);
    } catch (InputException e) {
      throw new InputException(file + ": " + e.getMessage(), e);
    }
  }

  private static TypedData read(MemorySegment file, Storage storage) {
    NpyHeader header = header(file);
    Shape shape = header.shape();
    MemorySegment stored = file.asSlice(header.length());
    if (header.isPlain(Double.BYTES) && storage.isMapped()) {
      return header.describe(new Data(shape, stored));
    }
    Data data = storage.zeros(shape);
    if (header.isPlain(Double.BYTES)) {
      data.values().copyFrom(stored);
    } else if (header.fortran()) {
      transpose(header, stored, data);
    } else {
      for (long i = 0; i < shape.doubles(); i++) {
        data.set(i, header.number(stored, i));
      }
    }
    return header.describe(data);
  }

  private static NpyHeader header(MemorySegment file) {
    return NpyHeader.read(
        file.asSlice(0, Math.min(file.byteSize(), NpyFormat.MOST_BYTES)).toArray(JAVA_BYTE),
        file.byteSize());
  }

  /**
   * The file's own floats, if they can be used as they lie. A damaged file is left to {@link
   * #read}.
   */
  static Optional<MappedFloats> mapFloats(Path file) {
    try {
      MemorySegment whole = MappedFiles.map(file, false);
      NpyHeader header = header(whole);
      return header.isPlain(Float.BYTES) && header.shape().doubles() > 0
          ? Optional.of(
              new MappedFloats(header.shape(), header.scalar(), whole.asSlice(header.length())))
          : Optional.empty();
    } catch (IOException | InputException _) {
      return Optional.empty();
    }
  }

  private static void transpose(NpyHeader header, MemorySegment stored, Data data) {
    Shape shape = header.shape();
    int parts = shape.parts();
    int pitch = Math.min(BLOCK, shape.columns()) * parts;
    double[] block = new double[Math.min(BLOCK, shape.rows()) * pitch];
    for (int left = 0; left < shape.columns() && shape.rows() > 0; left += BLOCK) {
      int columns = Math.min(BLOCK, shape.columns() - left);
      for (int top = 0; top < shape.rows(); top += BLOCK) {
        int rows = Math.min(BLOCK, shape.rows() - top);
        for (int column = 0; column < columns; column++) {
          long from = ((long) (left + column) * shape.rows() + top) * parts;
          for (int i = 0; i < rows * parts; i++) {
            block[i / parts * pitch + column * parts + i % parts] = header.number(stored, from + i);
          }
        }
        for (int row = 0; row < rows; row++) {
          Paging.write(
              data.values(), shape.index(top + row, left), block, row * pitch, columns * parts);
        }
      }
    }
  }

  static void write(OutputStream out, TypedData typed) throws IOException {
    Data data = typed.data();
    boolean single = typed.isSingle();
    out.write(
        NpyHeader.of(
            data.shape(),
            typed.scalar(),
            single ? Float.BYTES : Double.BYTES,
            NpyFormat.ALIGNMENT));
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
