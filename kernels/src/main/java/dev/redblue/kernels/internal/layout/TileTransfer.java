package dev.redblue.kernels.internal.layout;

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
 * or else its lanes. Where it can, it lays them out straight from the array. Otherwise a few lines
 * at a time pass through a staging buffer in the first-level cache.
 */
public final class TileTransfer {
  private static final int STAGING_DOUBLES = 2048;

  /** The lines that a transposition takes at once: a cache line of floats. */
  private static final int BAND = 16;

  private static final ThreadLocal<Staging> STAGING = ThreadLocal.withInitial(Staging::new);

  private final StridedArray array;
  private final UserMemory user;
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
  }

  /** For a window of an array, and the layout of its tile. */
  public TileTransfer(StridedArray array, Window window, Layout layout) {
    this.array = array;
    user = new UserMemory(array.segment());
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
    double[] doubles = isEven() ? user.doubles : null;
    int done = 0;
    if (step == 1 && layout instanceof RowMajor rows && rows.type() == type && hasSameLines(rows)) {
      if (!type.isComplex()) {
        int pitch = rows.pitch() * type.bytes() / Double.BYTES;
        copyLines(0, lines, 0, length, memory, at, pitch, reads);
        return;
      } else if (doubles != null) {
        done = copyCells(doubles, memory, at, 2 * rows.pitch(), reads);
      }
    } else if (doubles != null && type == ElementType.FLOAT64 && lineStride >= 0) {
      packInPlace(doubles, memory, at, reads);
      return;
    }
    if (done < length) {
      stage(memory, at, done, reads);
    }
  }

  /** Whether its lines are whole, contiguous and evenly spaced. */
  private boolean isEven() {
    return contained && step == 1 && (lineStride != 0 || lines == 1);
  }

  /** Whether the layout has each line in one piece, from the start of a double. */
  private boolean hasSameLines(RowMajor rows) {
    return transposed
        ? rows.pitch() == 1
        : lines == 1 || rows.pitch() * type.bytes() % Double.BYTES == 0;
  }

  /** Splits or joins the whole cells of complex lines, and returns the elements in them. */
  private int copyCells(double[] doubles, double[] memory, int at, int pitch, boolean reads) {
    int whole = length & -Copier.LANES;
    for (int first = 0; first < lines && whole > 0; first += BAND) {
      int end = Math.min(lines, first + BAND);
      user.prepare(address(first, 0), lineStride, end - first, whole * type.bytes(), reads);
      for (int line = first; line < end; line++) {
        int there = user.index(origin + line * lineStride);
        if (reads) {
          Copier.CHOSEN.split(doubles, there, memory, at + line * pitch, 2 * whole);
        } else {
          Copier.CHOSEN.join(memory, at + line * pitch, doubles, there, 2 * whole);
        }
      }
    }
    return whole;
  }

  /** Takes bands of the array for row-major tiles. */
  private void packInPlace(double[] doubles, double[] memory, int at, boolean reads) {
    RowMajor spaced = new RowMajor(type, 1, (int) Math.max(1, lineStride / Double.BYTES));
    for (int first = 0; first < lines; first += BAND) {
      int count = Math.min(BAND, lines - first);
      int there = user.index(address(first, 0));
      int row = transposed ? 0 : first;
      int lane = transposed ? first : 0;
      user.prepare(address(first, 0), lineStride, count, length * Double.BYTES, reads);
      if (reads) {
        Packing.from(doubles, there, spaced)
            .to(memory, at, layout, transposed)
            .copy(0, 0, count, length, row, lane);
      } else {
        Packing.from(memory, at, layout)
            .to(doubles, there, spaced, transposed)
            .copy(row, lane, transposed ? length : count, transposed ? count : length, 0, 0);
      }
    }
  }

  /** Copies a part of some contiguous lines as they are, as far as it lies within the array. */
  private void copyLines(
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
    for (int line = 0; line < count; line++) {
      int bytes = inside(first + line, from, width) * type.bytes();
      if (bytes > 0) {
        user.copy(address(first + line, from), 0, memory, at + line * pitch, 0, 1, bytes, reads);
      }
    }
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

  /** Takes the elements of each line from a first one on. */
  private void stage(double[] memory, int at, int start, boolean reads) {
    Staging staging = STAGING.get();
    int capacity = STAGING_DOUBLES * Double.BYTES / type.bytes();
    int band = transposed ? Math.min(BAND, Integer.highestOneBit(2 * lines - 1)) : 2;
    int chunk = Math.min(length - start, capacity / band);
    int pitch = RowMajor.of(type, Window.of(0, 0, 1, chunk)).pitch();
    int together = Math.max(band, capacity / pitch / band * band);
    RowMajor staged = new RowMajor(type, together, pitch);
    for (int first = 0; first < lines; first += together) {
      int count = Math.min(together, lines - first);
      for (int from = start; from < length; from += chunk) {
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
    if (isEven()) {
      copyLines(
          first, count, from, width, staging.raw, 0, pitch * type.bytes() / Double.BYTES, reads);
      return;
    }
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
