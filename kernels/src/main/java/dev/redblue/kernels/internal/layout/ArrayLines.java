package dev.redblue.kernels.internal.layout;

import static java.lang.foreign.ValueLayout.JAVA_INT_UNALIGNED;

import dev.redblue.array.ElementType;
import dev.redblue.array.Window;
import java.lang.foreign.MemorySegment;

/**
 * A window of the user's array as <em>lines</em>: its rows, or else its lanes where only those are
 * contiguous in the array.
 */
final class ArrayLines {
  /** The lines that are taken at once: for a transposition, a cache line of floats. */
  static final int BAND = 16;

  private static final ThreadLocal<int[]> STARTS = ThreadLocal.withInitial(() -> new int[4 * BAND]);

  final UserMemory user;

  /** Whether the lines are the window's lanes. */
  final boolean transposed;

  final int count;
  final int length;

  /** The elements from one of a line to the next. */
  final long step;

  /** The bytes from line to line, or 0 if that varies. */
  final long lineStride;

  private final StridedArray array;
  private final Window window;
  private final Bounds bounds;
  private final ElementType type;
  private final long origin;
  private final boolean contained;

  ArrayLines(StridedArray array, Window window) {
    this.array = array;
    user = new UserMemory(array.segment());
    this.window = window;
    bounds = Bounds.of(array.shape().rows(), array.shape().columns());
    type = array.type();
    transposed =
        window.isRectangle()
            && array.stride(window.rowAxis()) == 1
            && (window.lanes() == 1 || array.stride(window.laneAxis()) != 1);
    count = transposed ? window.lanes() : window.rows();
    length = transposed ? window.rows() : window.lanes();
    step = length == 1 ? 1 : array.stride(transposed ? window.rowAxis() : window.laneAxis());
    contained = bounds.contains(window);
    origin = locate(0);
    lineStride = window.isListed() || count == 1 ? 0 : locate(1) - origin;
  }

  /** The elements that lie within the array. */
  long elements() {
    return contained ? (long) count * length : bounds.elements(window);
  }

  /** Where an element of a line lies, in bytes. */
  long address(int line, int from) {
    return (lineStride == 0 ? locate(line) : origin + line * lineStride)
        + from * step * type.bytes();
  }

  private long locate(int line) {
    int row = transposed ? 0 : line;
    long element =
        array.offset()
            + window.start(0, row) * array.rowStride()
            + window.start(1, row) * array.columnStride()
            + (transposed ? line * array.stride(window.laneAxis()) : 0);
    return element * type.bytes();
  }

  /** How many of so many elements of a line lie within the array. */
  int inside(int line, int from, int count) {
    if (contained) {
      return count;
    } else if (!transposed) {
      return Math.clamp(bounds.lanes(window, line) - from, 0, count);
    }
    int axis = window.rowAxis();
    return line >= bounds.lanes(window, 0)
        ? 0
        : Math.clamp(bounds.end(axis) - window.start(axis) - from, 0, count);
  }

  /** Whether its lines are whole, contiguous and evenly spaced. */
  boolean isEven() {
    return contained && step == 1 && (lineStride != 0 || this.count == 1);
  }

  /** Splits some complex lines into cells, or joins them. */
  void copyCells(
      double[] doubles,
      int first,
      int count,
      int from,
      int width,
      double[] memory,
      int at,
      int pitch,
      boolean reads) {
    if (count > 1 && pitch == 2 * width && lineStride == (long) pitch * Double.BYTES) {
      copyCells(doubles, first, 1, from, count * width, memory, at, 0, reads);
      return;
    }
    for (int line = 0; line < count && width > 0; line++) {
      long address = origin + (first + line) * lineStride + (long) from * type.bytes();
      if (line % BAND == 0) {
        user.prepare(
            address, lineStride, Math.min(BAND, count - line), width * type.bytes(), reads);
      }
      int there = user.index(address);
      int here = at + line * pitch;
      int whole = width & -Copier.LANES;
      if (reads) {
        Copier.CHOSEN.split(doubles, there, memory, here, 2 * whole);
      } else {
        Copier.CHOSEN.join(memory, here, doubles, there, 2 * whole);
      }
      for (int i = whole; i < width; i++) {
        Copier.moveComplex(doubles, there + 2 * i, memory, here + whole + i, reads);
      }
    }
  }

  /** Copies a part of some contiguous lines as they are, as far as it lies within the array. */
  void copyLines(
      int first,
      int count,
      int from,
      int width,
      double[] memory,
      int at,
      int pitch,
      boolean reads) {
    if (isEven()) {
      user.copy(
          address(first, from), lineStride, memory, at, pitch, count, width * type.bytes(), reads);
      return;
    }
    if (contained && user.doubles != null) {
      int[] starts = STARTS.get();
      for (int done = 0; done < count; done += starts.length) {
        int band = Math.min(starts.length, count - done);
        for (int line = 0; line < band; line++) {
          starts[line] = user.index(address(first + done + line, from));
        }
        int doubles = width * type.parts();
        user.copyScattered(starts, band, memory, at + done * pitch, pitch, doubles, reads);
      }
      return;
    }
    for (int line = 0; line < count; line++) {
      int bytes = inside(first + line, from, width) * type.bytes();
      if (bytes > 0) {
        user.copy(address(first + line, from), 0, memory, at + line * pitch, 0, 1, bytes, reads);
      }
    }
  }

  /** Copies a part of one line, contiguous or not, to or from a place in a buffer. */
  void move(MemorySegment buffer, int staged, int line, int from, int count, boolean reads) {
    if (count == 0) {
      return;
    }
    long address = address(line, from);
    int bytes = type.bytes();
    MemorySegment source = reads ? array.segment() : buffer;
    MemorySegment target = reads ? buffer : array.segment();
    if (step == 1) {
      MemorySegment.copy(
          source, reads ? address : staged, target, reads ? staged : address, (long) count * bytes);
      return;
    }
    for (int i = 0; i < count; i++) {
      for (int word = 0; word < bytes; word += Integer.BYTES) {
        long outer = address + i * step * bytes + word;
        long inner = staged + (long) i * bytes + word;
        target.set(
            JAVA_INT_UNALIGNED,
            reads ? inner : outer,
            source.get(JAVA_INT_UNALIGNED, reads ? outer : inner));
      }
    }
  }
}
