package dev.redblue.runtime.internal.disk;

import dev.redblue.runtime.support.FileLines;
import dev.redblue.runtime.support.FileShape;

/**
 * Ranges of a file, of which none is empty or too long for a small batch.
 *
 * @param offsets where each lies in the value, or in the buffer of its lines
 */
record Spans(FileShape file, long[] starts, int[] lengths, long[] offsets) {
  private static Spans ofCount(FileShape file, int count) {
    return new Spans(file, new long[count], new int[count], new long[count]);
  }

  static Spans of(FileShape file, long start, long bytes, int longest) {
    Spans spans = ofCount(file, Math.toIntExact(Math.ceilDiv(bytes, longest)));
    spans.cut(0, start, bytes, 0, longest);
    return spans;
  }

  static Spans of(FileLines lines, int longest) {
    int count = 0;
    for (int length : lines.lengths()) {
      count += length > 0 && length <= longest ? 1 : Math.ceilDiv(length, longest);
    }
    Spans spans = ofCount(lines.file(), count);
    for (int line = 0, next = 0; next < count; line++) {
      long offset = (long) line * lines.pitch();
      next = spans.cut(next, lines.starts()[line], lines.lengths()[line], offset, longest);
    }
    return spans;
  }

  private int cut(int first, long start, long bytes, long offset, int longest) {
    int next = first;
    for (long done = 0; done < bytes; done += longest, next++) {
      starts[next] = start + done;
      lengths[next] = (int) Math.min(longest, bytes - done);
      offsets[next] = offset + done;
    }
    return next;
  }

  int count() {
    return starts.length;
  }
}
