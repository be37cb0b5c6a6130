package dev.redblue.runtime.internal.plan;

import dev.redblue.runtime.Transfer;
import dev.redblue.runtime.internal.TaskTable;
import java.util.function.Consumer;

/**
 * Notices a feed that writes nothing, after which the run would compute on stale data. It marks a
 * value's first and last element, and looks whether both marks are still there.
 */
public final class WatchedFeed implements Transfer {
  /** A quiet NaN that no arithmetic produces. */
  private static final long MARK = 0x7FF8_5265_6442_6C75L;

  private final Transfer feed;
  private final TaskTable tasks;
  private volatile int unwritten = -1;

  public WatchedFeed(Transfer feed, TaskTable tasks) {
    this.feed = feed;
    this.tasks = tasks;
  }

  @Override
  public void copy(int node, double[] memory, int offset) {
    int last = offset + tasks.lengths()[node] - 1;
    if (last < offset) {
      feed.copy(node, memory, offset);
      return;
    }
    double oldFirst = memory[offset];
    double oldLast = memory[last];
    memory[offset] = Double.longBitsToDouble(MARK);
    memory[last] = Double.longBitsToDouble(MARK);
    feed.copy(node, memory, offset);
    if (isMark(memory[offset]) && isMark(memory[last])) {
      unwritten = node;
    }
    // A feed may leave padding alone, and must not find a NaN there that it never wrote.
    memory[offset] = isMark(memory[offset]) ? oldFirst : memory[offset];
    memory[last] = isMark(memory[last]) ? oldLast : memory[last];
  }

  private static boolean isMark(double value) {
    return Double.doubleToRawLongBits(value) == MARK;
  }

  /** Tells of an input that was left unwritten, and returns whether there was one. */
  public boolean report(Consumer<String> log) {
    if (unwritten >= 0) {
      log.accept(
          ("the Transfer wrote neither end of input %s, so the run computes on stale data:"
                  + " a feed must write all of a value each time that it is called")
              .formatted(tasks.graph().name(unwritten)));
    }
    return unwritten >= 0;
  }
}
