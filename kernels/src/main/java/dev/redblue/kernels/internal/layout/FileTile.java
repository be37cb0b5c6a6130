package dev.redblue.kernels.internal.layout;

import dev.redblue.array.ElementType;
import dev.redblue.array.Layout;
import dev.redblue.array.Shape;
import dev.redblue.array.Window;
import dev.redblue.runtime.support.FileLines;
import dev.redblue.runtime.support.FileTransfer.Mover;
import dev.redblue.runtime.support.MappedFiles.Place;
import java.lang.foreign.MemorySegment;

/**
 * A window of an array that lies in a file. Its lines pass through a dense buffer, which a {@link
 * TileTransfer} takes for the user's array.
 */
public final class FileTile {
  private final ArrayLines lines;
  private final Place place;
  private final Window window;
  private final ElementType type;

  /** The place is that of the start of the array's segment. */
  public FileTile(StridedArray array, Place place, Window window) {
    lines = new ArrayLines(array, window);
    this.place = place;
    this.window = window;
    type = array.type();
  }

  /** Where it lies. Zeros all come from the buffer's first line. */
  public FileLines lines(boolean zeros) {
    if (zeros && place.blank()) {
      return new FileLines(place.file(), new long[1], new int[1], 0);
    }
    // Elements that are no neighbours in the file are each a line of their own.
    int pieces = lines.step == 1 ? 1 : lines.length;
    int piece = lines.length / pieces;
    long[] starts = new long[lines.count * pieces];
    int[] lengths = new int[starts.length];
    for (int line = 0, next = 0; line < lines.count; line++) {
      for (int from = 0; from < lines.length; from += piece, next++) {
        starts[next] = place.offset() + lines.address(line, from);
        lengths[next] = lines.inside(line, from, piece) * type.bytes();
      }
    }
    return new FileLines(place.file(), starts, lengths, zeros ? 0 : piece * type.bytes());
  }

  /** Fills the tile, with zeros where the window leaves the array. */
  public void read(Layout layout, double[] memory, int at, Mover mover) {
    MemorySegment buffer = buffer(mover, lines.count);
    if (lines.elements() < (long) lines.count * lines.length) {
      buffer.fill((byte) 0);
    }
    mover.move(buffer);
    transfer(buffer, layout).read(memory, at);
  }

  /** Writes what the tile holds within the array. */
  public void write(Layout layout, double[] memory, int at, Mover mover) {
    MemorySegment buffer = buffer(mover, lines.count);
    transfer(buffer, layout).write(memory, at);
    mover.move(buffer);
  }

  /** Writes zeros to the window. */
  public void writeZeros(Mover mover) {
    mover.move(buffer(mover, 1).fill((byte) 0));
  }

  private MemorySegment buffer(Mover mover, int count) {
    return mover.buffer((long) count * lines.length * type.bytes(), type.isSingle());
  }

  private TileTransfer transfer(MemorySegment buffer, Layout layout) {
    Shape shape = Shape.of(window.rows(), window.lanes());
    StridedArray dense =
        lines.transposed
            ? new StridedArray("lines", buffer, type, shape, 0, 1, window.rows())
            : StridedArray.dense("lines", buffer, type, shape);
    return new TileTransfer(dense, Window.of(0, 0, window.rows(), window.lanes()), layout);
  }
}
