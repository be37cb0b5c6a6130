package dev.redblue.runtime.internal.disk;

import java.lang.foreign.MemorySegment;

/** One thread's room for the lines of a file, on their way to or from a tile. */
public final class LineBuffers {
  private double[] doubles = {};
  private float[] singles = {};

  /** A buffer with any contents, in a {@code float[]} or else in a {@code double[]}. */
  public MemorySegment of(long bytes, boolean floats) {
    if (floats && singles.length < bytes / Float.BYTES) {
      singles = new float[Math.toIntExact(bytes / Float.BYTES)];
    } else if (!floats && doubles.length < bytes / Double.BYTES) {
      doubles = new double[Math.toIntExact(bytes / Double.BYTES)];
    }
    return (floats ? MemorySegment.ofArray(singles) : MemorySegment.ofArray(doubles))
        .asSlice(0, bytes);
  }
}
