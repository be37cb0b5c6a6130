package dev.redblue.kernels.internal.layout;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import dev.redblue.array.ElementType;
import dev.redblue.array.Shape;
import dev.redblue.kernels.support.NpyFormat;
import dev.redblue.runtime.support.MappedFiles;
import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.support.Messages;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.ByteOrder;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Maps the elements of .npy files, as they lie. */
public final class NpyArrays {
  private NpyArrays() {}

  /** A file's elements, row after row or else column after column. */
  public record Mapped(MemorySegment elements, boolean byColumns) {}

  /** Refuses a file that holds another type or shape. */
  public static Mapped open(Path file, ElementType type, Shape shape, boolean writable) {
    try {
      MemorySegment whole = MappedFiles.map(file, writable);
      long head = Math.min(whole.byteSize(), NpyFormat.MOST_BYTES);
      NpyFormat header = NpyFormat.read(whole.asSlice(0, head).toArray(JAVA_BYTE));
      require(header, type, shape, whole.byteSize());
      return new Mapped(whole.asSlice(header.length()), header.fortran());
    } catch (IOException e) {
      throw new InputException(file + ": cannot open it: " + Messages.reason(e), e);
    } catch (InputException e) {
      throw new InputException(file + ": " + e.getMessage(), e);
    }
  }

  private static void require(NpyFormat header, ElementType type, Shape shape, long fileBytes) {
    long bytes = shape.elements() * type.bytes();
    if (header.kind() != (type.isComplex() ? 'c' : 'f')
        || header.bytes() != type.bytes()
        || !header.sides().equals(sides(shape))) {
      throw new InputException(
          "it holds '%s%d' of shape %s, but the array is %s of shape %s"
              .formatted(header.kind(), header.bytes(), header.sides(), type, sides(shape)));
    } else if (header.order() != ByteOrder.nativeOrder()) {
      throw new InputException("its bytes are not in this machine's order");
    } else if (fileBytes - header.length() != bytes) {
      throw new InputException(
          "its header promises %d bytes, but %d follow it"
              .formatted(bytes, fileBytes - header.length()));
    }
  }

  /** Makes a file of zeros where there is none. */
  public static MemorySegment create(Path file, ElementType type, Shape shape) {
    if (ByteOrder.nativeOrder() != ByteOrder.LITTLE_ENDIAN) {
      throw new InputException(file + ": only a little-endian machine can write it in place");
    }
    long bytes = shape.elements() * type.bytes();
    byte[] header = NpyFormat.write(sides(shape), type, NpyFormat.alignmentFor(bytes));
    try {
      Files.createFile(file);
      try {
        Files.write(file, header);
        MappedFiles.create(file, header.length + bytes);
        // Mapped anew, since its zeros last only until the first run.
        return MappedFiles.map(file, true).asSlice(header.length);
      } catch (IOException e) {
        Files.delete(file);
        throw e;
      }
    } catch (FileAlreadyExistsException e) {
      throw new InputException(file + " exists, and is left as it is", e);
    } catch (IOException e) {
      throw new InputException(file + ": cannot write it: " + Messages.reason(e), e);
    }
  }

  private static List<Integer> sides(Shape shape) {
    return List.of(shape.rows(), shape.columns()).subList(2 - shape.dimensions(), 2);
  }
}
