package dev.redblue.kernels.internal.layout;

import static dev.redblue.kernels.internal.layout.ArrayLines.BAND;

import dev.redblue.array.ElementType;
import dev.redblue.array.Layout;
import dev.redblue.array.RowMajor;
import dev.redblue.array.Window;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;

/**
 * Carries one tile between the user's array and fast memory.
 *
 * <p>Where it can, it lays the array's lines out straight from there. Otherwise a few at a time
 * pass through a staging buffer in the first-level cache.
 */
public final class TileTransfer {
  private static final int STAGING_DOUBLES = 2048;

  private static final ThreadLocal<Staging> STAGING = ThreadLocal.withInitial(Staging::new);

  private final ArrayLines lines;
  private final Layout layout;
  private final ElementType type;
  private final boolean transposed;
  private final int length;

  /** Lines as the array has them, and the same as cells or turned. */
  private static final class Staging {
    final double[] raw = new double[STAGING_DOUBLES];
    final double[] cooked = new double[STAGING_DOUBLES];
    final MemorySegment segment = MemorySegment.ofArray(raw);
  }

  /** For a window of an array, and the layout of its tile. */
  public TileTransfer(StridedArray array, Window window, Layout layout) {
    lines = new ArrayLines(array, window);
    this.layout = layout;
    type = array.type();
    transposed = lines.transposed;
    length = lines.length;
  }

  /** Fills the tile, with zeros where the window leaves the array. */
  public void read(double[] memory, int at) {
    if (Packing.leavesGaps(layout, type, lines.elements())) {
      Arrays.fill(memory, at, at + layout.length(), 0);
    }
    transfer(memory, at, true);
  }

  /** Writes what the tile holds within the array. */
  public void write(double[] memory, int at) {
    transfer(memory, at, false);
  }

  private void transfer(double[] memory, int at, boolean reads) {
    double[] doubles = lines.isEven() ? lines.user.doubles : null;
    RowMajor rows = layout instanceof RowMajor own && own.type() == type ? own : null;
    if (rows != null && lines.step == 1 && !type.isComplex() && hasSameLines(rows)) {
      int pitch = rows.pitch() * type.bytes() / Double.BYTES;
      lines.copyLines(0, lines.count, 0, length, memory, at, pitch, reads);
    } else if (rows != null && doubles != null && type.isComplex()) {
      copyComplex(doubles, memory, at, 2 * rows.pitch(), reads);
    } else if (doubles != null && type == ElementType.FLOAT64 && lines.lineStride >= 0) {
      packInPlace(doubles, memory, at, reads);
    } else {
      stage(memory, at, reads);
    }
  }

  private void copyComplex(double[] doubles, double[] memory, int at, int row, boolean reads) {
    if (transposed) {
      int start = lines.user.index(lines.address(0, 0));
      int stride = (int) (lines.lineStride / Double.BYTES);
      Copier.CHOSEN.transposeInterleaved(
          doubles, start, stride, memory, at, row, lines.count, length, reads);
    } else {
      lines.copyCells(doubles, 0, lines.count, 0, length, memory, at, row, reads);
    }
  }

  /** Whether the layout has each line in one piece, from the start of a double. */
  private boolean hasSameLines(RowMajor rows) {
    return transposed
        ? rows.pitch() == 1
        : lines.count == 1 || rows.pitch() * type.bytes() % Double.BYTES == 0;
  }

  /** Takes bands of the array for row-major tiles. */
  private void packInPlace(double[] doubles, double[] memory, int at, boolean reads) {
    RowMajor spaced = new RowMajor(type, 1, (int) Math.max(1, lines.lineStride / Double.BYTES));
    for (int first = 0; first < lines.count; first += BAND) {
      int count = Math.min(BAND, lines.count - first);
      int there = lines.user.index(lines.address(first, 0));
      int row = transposed ? 0 : first;
      int lane = transposed ? first : 0;
      lines.user.prepare(
          lines.address(first, 0), lines.lineStride, count, length * Double.BYTES, reads);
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

  /** Writes zeros to the window. */
  public void writeZeros() {
    Staging staging = STAGING.get();
    Arrays.fill(staging.raw, 0);
    int chunk = STAGING_DOUBLES * Double.BYTES / type.bytes();
    for (int line = 0; line < lines.count; line++) {
      for (int from = 0; from < length; from += chunk) {
        lines.move(
            staging.segment,
            0,
            line,
            from,
            lines.inside(line, from, Math.min(chunk, length - from)),
            false);
      }
    }
  }

  private void stage(double[] memory, int at, boolean reads) {
    Staging staging = STAGING.get();
    int capacity = STAGING_DOUBLES * Double.BYTES / type.bytes();
    int band = transposed ? Math.min(BAND, Integer.highestOneBit(2 * lines.count - 1)) : 2;
    int chunk = Math.min(length, capacity / band);
    int pitch = RowMajor.of(type, Window.of(0, 0, 1, chunk)).pitch();
    int together = Math.max(band, capacity / pitch / band * band);
    RowMajor staged = new RowMajor(type, together, pitch);
    for (int first = 0; first < lines.count; first += together) {
      int count = Math.min(together, lines.count - first);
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

  /** Moves lines between the array and the staging buffer, where complex numbers are cells. */
  private void moveLines(
      Staging staging, int pitch, int first, int count, int from, int width, boolean reads) {
    double[] doubles = lines.isEven() ? lines.user.doubles : null;
    if (doubles != null && type.isComplex()) {
      lines.copyCells(doubles, first, count, from, width, staging.cooked, 0, 2 * pitch, reads);
    } else if (reads) {
      moveRaw(staging, pitch, first, count, from, width, true);
      interleave(staging, count * pitch, true);
    } else {
      interleave(staging, count * pitch, false);
      moveRaw(staging, pitch, first, count, from, width, false);
    }
  }

  private void moveRaw(
      Staging staging, int pitch, int first, int count, int from, int width, boolean reads) {
    if (lines.isEven()) {
      lines.copyLines(
          first, count, from, width, staging.raw, 0, pitch * type.bytes() / Double.BYTES, reads);
      return;
    }
    for (int line = 0; line < count; line++) {
      int inside = lines.inside(first + line, from, width);
      int staged = line * pitch * type.bytes();
      if (reads && inside < width) {
        staging.segment.asSlice(staged, (long) width * type.bytes()).fill((byte) 0);
      }
      lines.move(staging.segment, staged, first + line, from, inside, reads);
    }
  }
}
