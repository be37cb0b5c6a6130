package dev.redblue.kernels.internal.layout;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE_UNALIGNED;
import static java.lang.foreign.ValueLayout.JAVA_FLOAT_UNALIGNED;

import java.lang.foreign.MemorySegment;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Copies evenly spaced lines of bytes between the user's memory and an array of doubles. Vector
 * loops reach a Java array directly, which is twice as fast for short lines. Any other segment
 * meets only bulk copies, since its many kinds would spoil the JIT's type profiles.
 */
final class UserMemory {
  /** The processor reads ahead by itself only within lines of about this length. */
  private static final int LONG_LINE_BYTES = 4096;

  /** Vector stores overlap their misses well enough in lines of this length. */
  private static final int LONG_STORE_BYTES = 512;

  private static final int CACHE_LINE_BYTES = 64;
  private static final int BAND_BYTES = 1 << 14;

  /** The array behind the segment, if it has doubles. */
  final double @Nullable [] doubles;

  private final float @Nullable [] floats;
  private final MemorySegment segment;

  /** Keeps the JIT from dropping the reads ahead. */
  @SuppressWarnings("UnusedVariable")
  private int touched;

  UserMemory(MemorySegment segment) {
    this.segment = segment;
    Object base = segment.heapBase().orElse(segment);
    doubles =
        base instanceof double[] array && segment.address() % Double.BYTES == 0 ? array : null;
    floats = base instanceof float[] array && segment.address() % Float.BYTES == 0 ? array : null;
  }

  /** The index in {@link #doubles} of an address in the segment. */
  int index(long address) {
    return (int) ((segment.address() + address) / Double.BYTES);
  }

  /** Copies lines that are a stride of bytes apart there, and a pitch of doubles here. */
  void copy(
      long address,
      long stride,
      double[] memory,
      int at,
      int pitch,
      int lines,
      int bytes,
      boolean reads) {
    if (stride == bytes && (long) pitch * Double.BYTES == bytes && stride * lines < 1 << 30) {
      // Lines without gaps on either side are one.
      copyBand(address, 0, memory, at, 0, 1, bytes * lines, reads);
      return;
    }
    int band = Math.max(1, BAND_BYTES / bytes);
    for (int first = 0; first < lines; first += band) {
      int count = Math.min(band, lines - first);
      long there = address + first * stride;
      prepare(there, stride, count, bytes, reads);
      copyBand(there, stride, memory, at + first * pitch, pitch, count, bytes, reads);
    }
  }

  /**
   * Copies lines that start anywhere in {@link #doubles}, after reading ahead both of their ends.
   */
  void copyScattered(
      int[] starts, int lines, double[] memory, int at, int pitch, int count, boolean reads) {
    double[] array = Objects.requireNonNull(doubles);
    long sum = 0;
    for (int line = 0; line < lines; line++) {
      sum += Double.doubleToRawLongBits(array[starts[line]]);
      sum += Double.doubleToRawLongBits(array[starts[line] + count - 1]);
    }
    touched = (int) sum;
    for (int line = 0; line < lines; line++) {
      if (reads) {
        Copier.CHOSEN.copy(array, starts[line], 0, memory, at + line * pitch, 0, 1, count);
      } else {
        Copier.CHOSEN.copy(memory, at + line * pitch, 0, array, starts[line], 0, 1, count);
      }
    }
  }

  private void copyBand(
      long address,
      long stride,
      double[] memory,
      int at,
      int pitch,
      int lines,
      int bytes,
      boolean reads) {
    int count = bytes / Double.BYTES;
    int done = 0;
    if (doubles != null) {
      int step = (int) (stride / Double.BYTES);
      if (reads) {
        Copier.CHOSEN.copy(doubles, index(address), step, memory, at, pitch, lines, count);
      } else {
        Copier.CHOSEN.copy(memory, at, pitch, doubles, index(address), step, lines, count);
      }
      return;
    } else if (floats != null && bytes < LONG_LINE_BYTES) {
      int start = (int) ((segment.address() + address) / Float.BYTES);
      int step = (int) (stride / Float.BYTES);
      done = Copier.CHOSEN.copyFloats(floats, start, step, memory, at, pitch, lines, count, reads);
    }
    for (int line = 0; line < lines && done * Double.BYTES < bytes; line++) {
      long there = address + line * stride + (long) done * Double.BYTES;
      copyLine(there, memory, at + line * pitch + done, bytes - done * Double.BYTES, reads);
    }
  }

  private void copyLine(long address, double[] memory, int at, int bytes, boolean reads) {
    int count = bytes / Double.BYTES;
    if (reads) {
      MemorySegment.copy(segment, JAVA_DOUBLE_UNALIGNED, address, memory, at, count);
    } else {
      MemorySegment.copy(memory, at, segment, JAVA_DOUBLE_UNALIGNED, address, count);
    }
    long last = address + bytes - Float.BYTES;
    if (bytes % Double.BYTES != 0 && reads) {
      memory[at + count] = Floats.pair(segment.get(JAVA_FLOAT_UNALIGNED, last), 0);
    } else if (bytes % Double.BYTES != 0) {
      segment.set(JAVA_FLOAT_UNALIGNED, last, Floats.low(memory[at + count]));
    }
  }

  /**
   * Reads from each cache line that some short lines take. Those misses overlap, where bulk copies
   * and stores would wait for them one line after another.
   */
  void prepare(long address, long stride, int lines, int bytes, boolean reads) {
    boolean array = doubles != null || floats != null;
    if (lines == 1 || bytes >= (!array ? LONG_LINE_BYTES : reads ? 0 : LONG_STORE_BYTES)) {
      return;
    }
    int sum = 0;
    for (int offset = 0; offset < bytes + CACHE_LINE_BYTES - 1; offset += CACHE_LINE_BYTES) {
      sum += touch(address + Math.min(offset, bytes - 1), stride, lines);
    }
    touched = sum;
  }

  private int touch(long address, long stride, int lines) {
    int sum = 0;
    if (doubles != null) {
      int step = (int) (stride / Double.BYTES);
      for (int line = 0, at = index(address); line < lines; line++, at += step) {
        sum += (int) Double.doubleToRawLongBits(doubles[at]);
      }
      return sum;
    }
    for (int line = 0; line < lines; line++) {
      sum += segment.get(JAVA_BYTE, address + line * stride);
    }
    return sum;
  }
}
