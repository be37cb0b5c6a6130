package dev.redblue.scheduler.internal.search;

import dev.redblue.scheduler.support.IntList;
import java.util.Arrays;

/**
 * The pool of events that make up a {@link Timetable}, in parallel arrays. Event 0 stands for none,
 * and its links may be overwritten.
 *
 * <p>A time is a superstep and a position in it. A load has the first position of the superstep
 * that follows its barrier, and a save the last position of its own.
 */
final class EventPool {
  static final int NONE = 0;
  static final byte COMPUTE = 0;
  static final byte LOAD = 1;
  static final byte READ = 2;
  static final byte SAVE = 3;

  static final int POSITION_BITS = 38;
  static final long LAST_POSITION = (1L << POSITION_BITS) - 1;

  byte[] kind = new byte[0];
  boolean[] linked = new boolean[0];
  int[] node = new int[0];
  int[] shade = new int[0];
  long[] time = new long[0];

  /** The chain: the events of one node on one shade, by time. */
  int[] before = new int[0];

  int[] after = new int[0];

  /** The other computes or loads of the node; for a read, the other reads of its task. */
  int[] sibling = new int[0];

  /** The compute that a read serves, and a compute itself. Computes are also called tasks. */
  int[] task = new int[0];

  // Only for tasks.
  int[] firstRead = new int[0];
  int[] nextInCell = new int[0];
  long[] freed = new long[0];

  private final IntList spare = new IntList();
  private int count = 1;

  EventPool(int room) {
    resize(room + 2);
  }

  static long start(int step) {
    return (long) step << POSITION_BITS;
  }

  static long end(int step) {
    return start(step) | LAST_POSITION;
  }

  static int stepOf(long time) {
    return (int) (time >>> POSITION_BITS);
  }

  int step(int event) {
    return stepOf(time[event]);
  }

  /** Whether the event needs its value to be in fast memory already. */
  boolean isUse(int event) {
    return kind[event] >= READ;
  }

  int create(byte eventKind, int eventNode, int eventShade, long eventTime, int eventTask) {
    int event = spare.isEmpty() ? count++ : spare.pop();
    if (event == kind.length) {
      resize(event + event / 2);
    }
    kind[event] = eventKind;
    node[event] = eventNode;
    shade[event] = eventShade;
    time[event] = eventTime;
    task[event] = eventKind == COMPUTE ? event : eventTask;
    firstRead[event] = NONE;
    freed[event] = 0;
    return event;
  }

  void recycle(int event) {
    spare.add(event);
  }

  /** One more than the highest event. */
  int limit() {
    return count;
  }

  private void resize(int room) {
    kind = Arrays.copyOf(kind, room);
    linked = Arrays.copyOf(linked, room);
    node = Arrays.copyOf(node, room);
    shade = Arrays.copyOf(shade, room);
    time = Arrays.copyOf(time, room);
    before = Arrays.copyOf(before, room);
    after = Arrays.copyOf(after, room);
    sibling = Arrays.copyOf(sibling, room);
    task = Arrays.copyOf(task, room);
    firstRead = Arrays.copyOf(firstRead, room);
    nextInCell = Arrays.copyOf(nextInCell, room);
    freed = Arrays.copyOf(freed, room);
  }
}
