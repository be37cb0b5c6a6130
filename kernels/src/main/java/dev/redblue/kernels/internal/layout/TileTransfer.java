package dev.redblue.kernels.internal.layout;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE_UNALIGNED;
import static java.lang.foreign.ValueLayout.JAVA_INT_UNALIGNED;

import dev.redblue.array.ElementType;
import dev.redblue.array.Layout;
import dev.redblue.array.RowMajor;
import dev.redblue.array.Window;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;

/**
 * Carries one tile between the user's array and fast memory.
 *
 * <p>It works in <em>lines</em>: runs that are contiguous in the array, which are the tile's rows
 * or else its lanes. A few lines at a time pass through a staging buffer in the first-level cache,
 * from which {@link Packing} lays them out. So only bulk copies touch the user's segments, whose
 * many kinds would otherwise spoil the JIT's type profiles.
 */
public final class TileTransfer {
  private static final int STAGING_DOUBLES = 2048;

  /** The lines that a transposition takes at once: a cache line of floats. */
  private static final int BAND = 16;

  /** The processor reads ahead by itself only within lines of about this length. */
  private static final int LONG_LINE_BYTES = 4096;

  private static final int CACHE_LINE_BYTES = 64;

  private static final ThreadLocal<Staging> STAGING = ThreadLocal.withInitial(Staging::new);

  private final StridedArray array;
  private final Window window;
  private final Layout layout;
  private final Bounds bounds;
  private final ElementType type;
  private final boolean transposed;
  private final int lines;
  private final int length;
  private final long step;
  private final long origin;

  /** The bytes from line to line, or 0 if that varies. */
  private final long lineStride;

  private final boolean contained;

  /** Lines as the array has them, and the same as cells or turned. */
  private static final class Staging {
    final double[] raw = new double[STAGING_DOUBLES];
    final double[] cooked = new double[STAGING_DOUBLES];
    final MemorySegment segment = MemorySegment.ofArray(raw);

    /** Keeps the JIT from dropping the reads ahead. */
    @SuppressWarnings("UnusedVariable")
    int touched;
  }

  /** For a window of an array, and the layout of its tile. */
  public TileTransfer(StridedArray array, Window window, Layout layout) {
    this.array = array;
    this.window = window;
    this.layout = layout;
    bounds = Bounds.of(array.shape().rows(), array.shape().columns());
    type = array.type();
    transposed =
        window.isRectangle()
            && array.stride(window.rowAxis()) == 1
            && (window.lanes() == 1 || array.stride(window.laneAxis()) != 1);
    lines = transposed ? window.lanes() : window.rows();
    length = transposed ? window.rows() : window.lanes();
    step = length == 1 ? 1 : array.stride(transposed ? window.rowAxis() : window.laneAxis());
    contained = bounds.contains(window);
    origin = locate(0);
    lineStride = window.isListed() || lines == 1 ? 0 : locate(1) - origin;
  }

  /** Where an element of a line lies, in bytes. */
  private long address(int line, int from) {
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
  private int inside(int line, int from, int count) {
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

  /** The doubles from line to line in the tile, if they can be copied as they are; else 0. */
  private int directPitch() {
    if (type != ElementType.FLOAT64 || step != 1 || !(layout instanceof RowMajor rows)) {
      return 0;
    }
    return rows.type() != type || (transposed && rows.pitch() > 1) ? 0 : rows.pitch();
  }

  /** Fills the tile, with zeros where the window leaves the array. */
  public void read(double[] memory, int at) {
    if (Packing.leavesGaps(
        layout, type, contained ? (long) lines * length : bounds.elements(window))) {
      Arrays.fill(memory, at, at + layout.length(), 0);
    }
    transfer(memory, at, true);
  }

  /** Writes what the tile holds within the array. */
  public void write(double[] memory, int at) {
    transfer(memory, at, false);
  }

  private void transfer(double[] memory, int at, boolean reads) {
    int pitch = directPitch();
    if (pitch == 0) {
      stage(memory, at, reads);
      return;
    }
    int together = Math.max(1, STAGING_DOUBLES / length);
    for (int first = 0; first < lines; first += together) {
      int end = Math.min(lines, first + together);
      touch(STAGING.get(), first, end, 0, length);
      for (int line = first; line < end; line++) {
        copyLine(line, memory, at + line * pitch, reads);
      }
    }
  }

  private void copyLine(int line, double[] memory, int at, boolean reads) {
    int count = inside(line, 0, length);
    if (count > 0 && reads) {
      MemorySegment.copy(
          array.segment(), JAVA_DOUBLE_UNALIGNED, address(line, 0), memory, at, count);
    } else if (count > 0) {
      MemorySegment.copy(
          memory, at, array.segment(), JAVA_DOUBLE_UNALIGNED, address(line, 0), count);
    }
  }

  /**
   * Reads a byte of each cache line that some short lines take. Those misses overlap, where the
   * copies would wait for them one line after another.
   */
  private void touch(Staging staging, int first, int end, int from, int width) {
    int bytes = width * type.bytes();
    if (step != 1
        || bytes >= LONG_LINE_BYTES
        || lineStride == 0
        || inside(end - 1, from, width) < width) {
      return;
    }
    MemorySegment segment = array.segment();
    long start = address(first, from);
    int touched = 0;
    for (int offset = 0; offset < bytes + CACHE_LINE_BYTES - 1; offset += CACHE_LINE_BYTES) {
      long at = start + Math.min(offset, bytes - 1);
      for (int line = first; line < end; line++, at += lineStride) {
        touched += segment.get(JAVA_BYTE, at);
      }
    }
    staging.touched = touched;
  }

  /** Writes zeros to the window. */
  public void writeZeros() {
    Staging staging = STAGING.get();
    Arrays.fill(staging.raw, 0);
    int chunk = STAGING_DOUBLES * Double.BYTES / type.bytes();
    for (int line = 0; line < lines; line++) {
      for (int from = 0; from < length; from += chunk) {
        move(staging, 0, line, from, inside(line, from, Math.min(chunk, length - from)), false);
      }
    }
  }

  private void stage(double[] memory, int at, boolean reads) {
    Staging staging = STAGING.get();
    int capacity = STAGING_DOUBLES * Double.BYTES / type.bytes();
    int band = transposed ? Math.min(BAND, Integer.highestOneBit(2 * lines - 1)) : 2;
    int chunk = Math.min(length, capacity / band);
    int pitch = RowMajor.of(type, Window.of(0, 0, 1, chunk)).pitch();
    int together = Math.max(band, capacity / pitch / band * band);
    RowMajor staged = new RowMajor(type, together, pitch);
    for (int first = 0; first < lines; first += together) {
      int count = Math.min(together, lines - first);
      for (int from = 0; from < length; from += chunk) {
        int width = Math.min(chunk, length - from);
        if (reads) {
          moveLines(staging, pitch, first, count, from, width, true);
          pack(staging, staged, memory, at, first, count, from, width);
        } else {
          Packing.from(memory, at, layout)
              .to(type.isComplex() ? staging.cooked : staging.raw, 0, staged, transposed)
              .copy(
                  transposed ? from : first,
                  transposed ? first : from,
                  transposed ? width : count,
                  transposed ? count : width,
                  0,
                  0);
          interleave(staging, count * pitch, false);
          moveLines(staging, pitch, first, count, from, width, false);
        }
      }
    }
  }

  private void pack(
      Staging staging,
      RowMajor staged,
      double[] memory,
      int at,
      int first,
      int count,
      int from,
      int width) {
    interleave(staging, count * staged.pitch(), true);
    double[] lined = type.isComplex() ? staging.cooked : staging.raw;
    if (transposed && layout instanceof PairedPanels) {
      // Weaving is quick only along rows, so the lines are turned first.
      RowMajor turned = new RowMajor(type, width, Panels.roundUp(count, 2));
      Packing.from(lined, 0, staged)
          .to(staging.cooked, 0, turned, true)
          .copy(0, 0, count, width, 0, 0);
      Packing.from(staging.cooked, 0, turned)
          .to(memory, at, layout, false)
          .copy(0, 0, width, count, from, first);
    } else {
      Packing.from(lined, 0, staged)
          .to(memory, at, layout, transposed)
          .copy(0, 0, count, width, transposed ? from : first, transposed ? first : from);
    }
  }

  /** Turns so many interleaved complex numbers into cells, or back. */
  private void interleave(Staging staging, int elements, boolean splits) {
    if (type == ElementType.COMPLEX128 && splits) {
      Copier.CHOSEN.split(staging.raw, 0, staging.cooked, 0, 2 * elements);
    } else if (type == ElementType.COMPLEX128) {
      Copier.CHOSEN.join(staging.cooked, 0, staging.raw, 0, 2 * elements);
    } else if (type == ElementType.COMPLEX64) {
      double[] from = splits ? staging.raw : staging.cooked;
      double[] to = splits ? staging.cooked : staging.raw;
      for (int pair = 0; pair < elements; pair += 2) {
        int cell = pair - (pair / 2 & (Copier.LANES - 1));
        double first = from[splits ? pair : cell];
        double second = from[splits ? pair + 1 : cell + Copier.LANES];
        to[splits ? cell : pair] = Floats.pair(Floats.low(first), Floats.low(second));
        to[splits ? cell + Copier.LANES : pair + 1] =
            Floats.pair(Floats.high(first), Floats.high(second));
      }
    }
  }

  private void moveLines(
      Staging staging, int pitch, int first, int count, int from, int width, boolean reads) {
    touch(staging, first, first + count, from, width);
    for (int line = 0; line < count; line++) {
      int inside = inside(first + line, from, width);
      int staged = line * pitch * type.bytes();
      if (reads && inside < width) {
        staging.segment.asSlice(staged, (long) width * type.bytes()).fill((byte) 0);
      }
      move(staging, staged, first + line, from, inside, reads);
    }
  }

  private void move(Staging staging, int staged, int line, int from, int count, boolean reads) {
    if (count == 0) {
      return;
    }
    long address = address(line, from);
    int bytes = type.bytes();
    MemorySegment source = reads ? array.segment() : staging.segment;
    MemorySegment target = reads ? staging.segment : array.segment();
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
