package dev.redblue.array;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_FLOAT;

import dev.redblue.array.Plain.Complex;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SplittableRandom;

/**
 * An array's elements in memory of a random kind, order and stride, with a marker in all the gaps.
 */
final class Buffer {
  private static final double MARKER = -12345;
  private static final int HEADER = 136;

  final ArrayView view;
  private MemorySegment segment;
  private final ElementType type;
  private final Shape shape;
  private final int offset;
  private final int down;
  private final int across;

  Buffer(ElementType type, Shape shape, SplittableRandom random) {
    this.type = type;
    this.shape = shape;
    int order = random.nextInt(6);
    int gap = random.nextInt(3);
    int step = order == 0 ? 2 : order == 1 ? -1 : 1;
    boolean byColumns = order == 2 || order == 3;
    down = byColumns ? 1 : Math.abs(step) * shape.columns() + gap;
    across = byColumns ? shape.rows() + gap : step;
    offset = gap + (step < 0 ? shape.columns() : 0);
    int numbers =
        type.parts() * (offset + down * shape.rows() + Math.abs(across) * shape.columns());
    if (random.nextInt(4) == 0) {
      segment = Arena.ofAuto().allocate((long) numbers * type.real().bytes(), Double.BYTES);
    } else {
      segment =
          type.isSingle()
              ? MemorySegment.ofArray(new float[numbers])
              : MemorySegment.ofArray(new double[numbers]);
    }
    for (int i = 0; i < numbers; i++) {
      set(i, MARKER);
    }
    view = ArrayView.of(segment).offset(offset).strides(down, across);
  }

  /** Moves its memory to a file, and returns the view of that. */
  ArrayView moveTo(Path folder) {
    try {
      Path file =
          Files.write(
              Files.createTempFile(folder, "array", ""),
              new byte[HEADER + (int) segment.byteSize()]);
      ArrayView whole = ArrayView.ofWritableFile(file, HEADER);
      segment = whole.segment().copyFrom(segment);
      return whole.offset(offset).strides(down, across);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void set(int index, double value) {
    if (type.isSingle()) {
      segment.setAtIndex(JAVA_FLOAT, index, (float) value);
    } else {
      segment.setAtIndex(JAVA_DOUBLE, index, value);
    }
  }

  private double get(int index) {
    return type.isSingle()
        ? segment.getAtIndex(JAVA_FLOAT, index)
        : segment.getAtIndex(JAVA_DOUBLE, index);
  }

  private int index(int row, int column) {
    return type.parts() * (offset + row * down + column * across);
  }

  Buffer fill(SplittableRandom random) {
    for (int i = 0; i < shape.elements(); i++) {
      for (int part = 0; part < type.parts(); part++) {
        set(index(i / shape.columns(), i % shape.columns()) + part, random.nextDouble(-1, 1));
      }
    }
    return this;
  }

  Plain values() {
    return Plain.of(
        shape.rows(),
        shape.columns(),
        (i, j) -> new Complex(get(index(i, j)), type.isComplex() ? get(index(i, j) + 1) : 0));
  }

  /** Whether exactly the array's elements have been written. */
  boolean isFilledExactly() {
    long written = 0;
    for (int i = 0; i < segment.byteSize() / type.real().bytes(); i++) {
      written += get(i) == MARKER ? 0 : 1;
    }
    return written == shape.elements() * type.parts();
  }
}
