package dev.redblue.runtime.support;

import dev.redblue.runtime.Transfer;
import java.lang.foreign.MemorySegment;

/**
 * A feed or a drain that leaves the reading and writing of its {@link BlockFile}s to the caller.
 */
public interface FileTransfer extends Transfer, FileLayout {
  /** As {@link #copy(int, double[], int)}, with one move for each of the node's lines, in order. */
  void copy(int node, double[] memory, int offset, Mover mover);

  /** Whether a drain puts all of an output in files, and none in memory. */
  default boolean isOnlyInFiles(int node) {
    return false;
  }

  /** Moves lines between files and a buffer, for one thread. */
  interface Mover {
    /** A buffer with any contents, in a {@code float[]} or else in a {@code double[]}. */
    MemorySegment buffer(long bytes, boolean floats);

    /** Reads the next lines into the buffer, or writes them from it. */
    void move(MemorySegment buffer);
  }
}
