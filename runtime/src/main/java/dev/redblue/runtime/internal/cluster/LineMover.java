package dev.redblue.runtime.internal.cluster;

import dev.redblue.runtime.internal.disk.DirectFile;
import dev.redblue.runtime.internal.disk.LineBuffers;
import dev.redblue.runtime.support.FileLines;
import dev.redblue.runtime.support.FileTransfer;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;

/** Moves one node's lines of files after another, for one thread. */
final class LineMover implements FileTransfer.Mover {
  private static final int LONGEST_REQUEST = 1 << 18;

  private final MemorySegment bounce = Arena.ofAuto().allocate(LONGEST_REQUEST);
  private final LineBuffers buffers = new LineBuffers();
  private Iterator<FileLines> coming = Collections.emptyIterator();
  private boolean writes;

  LineMover of(List<FileLines> lines, boolean toFiles) {
    coming = lines.iterator();
    writes = toFiles;
    return this;
  }

  @Override
  public MemorySegment buffer(long bytes, boolean floats) {
    return buffers.of(bytes, floats);
  }

  @Override
  public void move(MemorySegment buffer) {
    FileLines lines = coming.next();
    long[] starts = lines.starts();
    for (int line = 0, end; line < starts.length; line = end) {
      long bytes = lines.lengths()[line];
      // Neighbours in both the file and the buffer make one request.
      for (end = line + 1;
          end < starts.length
              && starts[end] == starts[line] + bytes
              && bytes == (long) (end - line) * lines.pitch();
          end++) {
        bytes += lines.lengths()[end];
      }
      for (long done = 0; done < bytes; done += LONGEST_REQUEST) {
        MemorySegment part =
            buffer.asSlice(
                (long) line * lines.pitch() + done, Math.min(LONGEST_REQUEST, bytes - done));
        move((DirectFile) lines.file(), starts[line] + done, part);
      }
    }
  }

  private void move(DirectFile file, long position, MemorySegment part) {
    MemorySegment room = bounce.asSlice(0, part.byteSize());
    if (writes) {
      file.writeBytes(room.copyFrom(part), position);
    } else {
      file.readBytes(room, position);
      part.copyFrom(room);
    }
  }
}
