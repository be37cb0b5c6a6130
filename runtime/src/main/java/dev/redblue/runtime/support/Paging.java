package dev.redblue.runtime.support;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE_UNALIGNED;
import static java.lang.foreign.ValueLayout.JAVA_FLOAT_UNALIGNED;

import java.lang.foreign.MemorySegment;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SequencedMap;

/**
 * Keeps a loop over {@link MappedFiles} from filling the process with their pages. Whoever reads or
 * writes one says where, and all but the last few windows are handed back to the page cache. Any
 * other memory is left alone, and any thread may call.
 */
public final class Paging {
  /** A fault can map a whole huge page of the file. */
  private static final int WINDOW_BITS = 21;

  private static final int LEAST_WINDOWS = 12;
  private static final int CHUNK_DOUBLES = 1 << 16;

  /** The windows that are known to be recent, by their low bits. A stale entry costs one window. */
  private static final long[] KNOWN = new long[1 << 10];

  private static final SequencedMap<Long, MemorySegment> RECENT = new LinkedHashMap<>();
  private static long windows = LEAST_WINDOWS;

  private Paging() {}

  /** Lets the process keep so many bytes beyond the least, which helps loops that jump about. */
  public static synchronized void allow(long bytes) {
    windows = LEAST_WINDOWS + (bytes >> WINDOW_BITS);
    evict();
  }

  /** Says that a byte is about to be used. */
  public static void touch(MemorySegment segment, long offset) {
    if (segment.isMapped()) {
      long number = (segment.address() + offset) >>> WINDOW_BITS;
      if (KNOWN[slot(number)] != number) {
        admit(segment, number);
      }
    }
  }

  /** One of the doubles. */
  public static double get(MemorySegment values, long index) {
    touch(values, index * Double.BYTES);
    return values.getAtIndex(JAVA_DOUBLE_UNALIGNED, index);
  }

  /** Sets one of the doubles. */
  public static void set(MemorySegment values, long index, double value) {
    touch(values, index * Double.BYTES);
    values.setAtIndex(JAVA_DOUBLE_UNALIGNED, index, value);
  }

  /** One of the floats. */
  public static float getFloat(MemorySegment values, long index) {
    touch(values, index * Float.BYTES);
    return values.getAtIndex(JAVA_FLOAT_UNALIGNED, index);
  }

  /** Sets one of the floats. */
  public static void setFloat(MemorySegment values, long index, float value) {
    touch(values, index * Float.BYTES);
    values.setAtIndex(JAVA_FLOAT_UNALIGNED, index, value);
  }

  /** Copies doubles from an index to an array. */
  public static void read(MemorySegment values, long index, double[] to, int offset, int count) {
    copy(values, index, to, offset, count, true);
  }

  /** Copies doubles from an array to an index. */
  public static void write(MemorySegment values, long index, double[] from, int offset, int count) {
    copy(values, index, from, offset, count, false);
  }

  private static void copy(
      MemorySegment values, long index, double[] array, int offset, int count, boolean reads) {
    for (int done = 0; done < count; done += CHUNK_DOUBLES) {
      int now = Math.min(CHUNK_DOUBLES, count - done);
      long at = (index + done) * Double.BYTES;
      touch(values, at);
      touch(values, at + (long) now * Double.BYTES - 1);
      if (reads) {
        MemorySegment.copy(values, JAVA_DOUBLE_UNALIGNED, at, array, offset + done, now);
      } else {
        MemorySegment.copy(array, offset + done, values, JAVA_DOUBLE_UNALIGNED, at, now);
      }
    }
  }

  private static int slot(long number) {
    return (int) ((number * 0x9E3779B97F4A7C15L) >>> (Long.SIZE - 10));
  }

  private static synchronized void admit(MemorySegment segment, long number) {
    KNOWN[slot(number)] = number;
    if (RECENT.containsKey(number) || MappedFiles.locate(segment) == null) {
      return;
    }
    long from = Math.max(0, (number << WINDOW_BITS) - segment.address());
    long to = Math.min(segment.byteSize(), ((number + 1) << WINDOW_BITS) - segment.address());
    RECENT.put(number, segment.asSlice(from, to - from));
    evict();
  }

  private static void evict() {
    while (RECENT.size() > windows) {
      Map.Entry<Long, MemorySegment> oldest = RECENT.pollFirstEntry();
      KNOWN[slot(oldest.getKey())] = 0;
      oldest.getValue().unload();
    }
  }
}
