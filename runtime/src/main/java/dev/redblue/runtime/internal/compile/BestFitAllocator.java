package dev.redblue.runtime.internal.compile;

import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;

/** A best-fit allocator that takes fresh space only when no gap will do, to stay in cache. */
final class BestFitAllocator {
  static final long NO_ROOM = -1;

  private final long capacity;
  private final NavigableMap<Long, Gap> byStart = new TreeMap<>();
  private final NavigableSet<Gap> byLength = new TreeSet<>();

  /** Everything from here on is free, and in no gap. */
  private long top;

  private long peak;

  private record Gap(long length, long start) implements Comparable<Gap> {
    @Override
    public int compareTo(Gap other) {
      return length != other.length
          ? Long.compare(length, other.length)
          : Long.compare(start, other.start);
    }
  }

  BestFitAllocator(long capacity) {
    this.capacity = capacity;
  }

  /** The highest address ever in use. */
  long peak() {
    return peak;
  }

  /** The start of a free range of that length, or {@link #NO_ROOM}. */
  long take(long length) {
    if (length == 0) {
      return 0;
    }
    Gap gap = byLength.ceiling(new Gap(length, 0));
    if (gap == null && length > capacity - top) {
      return NO_ROOM;
    }
    long start = gap == null ? top : gap.start;
    takeAt(start, length);
    return start;
  }

  /** Takes the beginning of the free range that starts there. */
  void takeAt(long start, long length) {
    Gap gap = byStart.get(start);
    if (gap == null) {
      top += length;
      peak = Math.max(peak, top);
      return;
    }
    remove(gap);
    if (gap.length > length) {
      add(new Gap(gap.length - length, start + length));
    }
  }

  void give(long start, long length) {
    if (length == 0) {
      return;
    }
    long from = start;
    long to = start + length;
    Map.Entry<Long, Gap> before = byStart.lowerEntry(start);
    if (before != null && before.getKey() + before.getValue().length == start) {
      from = before.getKey();
      remove(before.getValue());
    }
    Gap after = byStart.get(to);
    if (after != null) {
      to += after.length;
      remove(after);
    }
    if (to == top) {
      top = from;
    } else {
      add(new Gap(to - from, from));
    }
  }

  /**
   * The start of the stretch that holds so much free space and the least that is in use: sliding
   * its values down opens one range of that length.
   */
  long cheapestStretch(long length) {
    Gap[] gaps = byStart.values().toArray(new Gap[byStart.size() + 1]);
    gaps[gaps.length - 1] = new Gap(capacity - top, top);
    long best = NO_ROOM;
    long leastMoved = Long.MAX_VALUE;
    long free = 0;
    int first = 0;
    for (Gap last : gaps) {
      free += last.length;
      while (free - gaps[first].length >= length) {
        free -= gaps[first++].length;
      }
      long moved = last.start + last.length - gaps[first].start - free;
      if (free >= length && moved < leastMoved) {
        leastMoved = moved;
        best = gaps[first].start;
      }
    }
    return best;
  }

  private void add(Gap gap) {
    byStart.put(gap.start, gap);
    byLength.add(gap);
  }

  private void remove(Gap gap) {
    byStart.remove(gap.start);
    byLength.remove(gap);
  }
}
