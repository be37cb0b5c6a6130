package dev.redblue.array;

import dev.redblue.kernels.internal.layout.NpyArrays;
import dev.redblue.runtime.support.MappedFiles;
import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.support.Messages;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;

/**
 * Where an array's elements lie in your own memory. Nothing is copied, and the shape and the type
 * are those of the array that it is given for. A complex element is its real part followed by its
 * imaginary part. Offsets and strides count elements. It is immutable.
 *
 * <p>Unless told otherwise, the memory holds exactly the array, row after row. So EJML's {@code
 * DMatrixRMaj} is {@code of(matrix.data).offset(0)}, since its array may be longer, and a BLAS
 * matrix is {@code of(a).offset(first).columnMajor(lda)}.
 */
public final class ArrayView {
  private static final long DENSE = Long.MIN_VALUE;

  private final MemorySegment segment;
  private final long offset;
  private final long rowStride;
  private final long columnStride;
  private final boolean whole;

  private ArrayView(
      MemorySegment segment, long offset, long rowStride, long columnStride, boolean whole) {
    this.segment = segment;
    this.offset = offset;
    this.rowStride = rowStride;
    this.columnStride = columnStride;
    this.whole = whole;
  }

  /** For an array of {@code float64} or {@code complex128}. */
  public static ArrayView of(double[] values) {
    return of(MemorySegment.ofArray(values));
  }

  /** For an array of {@code float32} or {@code complex64}. */
  public static ArrayView of(float[] values) {
    return of(MemorySegment.ofArray(values));
  }

  /** For an array of any type, in the machine's byte order. Other threads must have access. */
  public static ArrayView of(MemorySegment values) {
    return new ArrayView(values, 0, DENSE, 1, true);
  }

  /**
   * For an array of any type that fills a file from a position on, in the machine's byte order. A
   * plan with a store file reads it straight from the disk, within its bound on memory; any other
   * plan maps it.
   */
  public static ArrayView ofFile(Path file, long position) {
    return ofFile(file, position, false);
  }

  /** The same for an output. The file must have its full size, and is written in place. */
  public static ArrayView ofWritableFile(Path file, long position) {
    return ofFile(file, position, true);
  }

  /**
   * For the array in a .npy file, as {@link #ofFile}. A file of another type or shape is refused.
   */
  public static ArrayView ofNpy(Path file, ElementType type, Shape shape) {
    return ofNpy(file, type, shape, false);
  }

  /** The same for an output, which is written in place. */
  public static ArrayView ofWritableNpy(Path file, ElementType type, Shape shape) {
    return ofNpy(file, type, shape, true);
  }

  private static ArrayView ofNpy(Path file, ElementType type, Shape shape, boolean writable) {
    NpyArrays.Mapped mapped = NpyArrays.open(file, type, shape, writable);
    return mapped.byColumns() ? of(mapped.elements()).columnMajor() : of(mapped.elements());
  }

  /** For an output in a new .npy file, which is written in place. A file that exists is refused. */
  public static ArrayView ofNewNpy(Path file, ElementType type, Shape shape) {
    return of(NpyArrays.create(file, type, shape));
  }

  private static ArrayView ofFile(Path file, long position, boolean writable) {
    try {
      MemorySegment whole = MappedFiles.map(file, writable);
      if (position < 0 || position > whole.byteSize() || position % Float.BYTES != 0) {
        throw new InputException(
            "%s: an array starts at a multiple of 4 within its %d bytes, not at %d"
                .formatted(file, whole.byteSize(), position));
      }
      return of(whole.asSlice(position));
    } catch (IOException e) {
      throw new InputException(file + ": cannot open it: " + Messages.reason(e), e);
    }
  }

  /** The same with the first element further on, in memory that may hold more than the array. */
  public ArrayView offset(long elements) {
    if (elements < 0) {
      throw new InputException("an offset cannot be negative: " + elements);
    }
    return new ArrayView(segment, elements, rowStride, columnStride, false);
  }

  /** The same, column after column. */
  public ArrayView columnMajor() {
    return new ArrayView(segment, offset, 1, DENSE, whole);
  }

  /** The same, with columns that start a leading dimension apart. */
  public ArrayView columnMajor(long leadingDimension) {
    return strides(1, leadingDimension);
  }

  /** The same, with rows that start a leading dimension apart. */
  public ArrayView rowMajor(long leadingDimension) {
    return strides(leadingDimension, 1);
  }

  /** The same, for a vector whose elements lie a stride apart. */
  public ArrayView stride(long elements) {
    return strides(0, elements);
  }

  /** The same, with any distances from row to row and from column to column. */
  public ArrayView strides(long fromRowToRow, long fromColumnToColumn) {
    if (fromRowToRow == DENSE || fromColumnToColumn == DENSE) {
      throw new InputException("a stride of " + DENSE + " leaves any memory");
    }
    return new ArrayView(segment, offset, fromRowToRow, fromColumnToColumn, false);
  }

  /** The memory. */
  public MemorySegment segment() {
    return segment;
  }

  /** Whether the memory must hold the array and nothing else. */
  public boolean isWhole() {
    return whole;
  }

  /** Where an element of an array of that shape lies, in elements from the memory's start. */
  public long index(Shape shape, int row, int column) {
    long down = rowStride == DENSE ? shape.columns() : rowStride;
    long across = columnStride == DENSE ? shape.rows() : columnStride;
    return Math.addExact(
        offset, Math.addExact(Math.multiplyExact(down, row), Math.multiplyExact(across, column)));
  }
}
