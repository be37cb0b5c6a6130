package dev.redblue.runtime.internal.plan;

import dev.redblue.runtime.Sync;
import dev.redblue.runtime.internal.TaskTable;
import dev.redblue.runtime.internal.cluster.Distribution;
import dev.redblue.runtime.internal.cluster.MessageSchedule;
import dev.redblue.runtime.internal.cluster.Partition;
import dev.redblue.runtime.internal.compile.Program;
import dev.redblue.runtime.support.DiskBudget;
import java.util.BitSet;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A program spread over a cluster, with its messages and the memory that they take. */
final class ClusterPlan {
  /** Unasked, the messages' buffer is a share of slow memory, within limits. */
  private static final int SHARES = 8;

  private static final long USUAL_BUFFER = 8 << 20;
  private static final long LARGEST_BUFFER = 256 << 20;

  private final Distribution distribution;
  private final MessageSchedule schedule;
  private final long heldBytes;
  private final long spareBytes;

  /** That of the last run from end to end. */
  private @Nullable MessageSchedule direct;

  ClusterPlan(Program program, Partition partition, Sync sync, OptionalLong memory) {

    distribution = new Distribution(program, partition, sync);
    TaskTable tasks = program.tasks();
    int shades = Math.min(partition.shadesEach(), partition.shades());
    // Each shade may have a value on its way to or from a file, and the caller one to drain.
    long largestEnd =
        IntStream.range(0, tasks.userNodes())
            .filter(node -> tasks.isInput(node) || tasks.isOutput(node))
            .mapToLong(node -> (long) tasks.lengths()[node] * Double.BYTES)
            .max()
            .orElse(0);
    heldBytes =
        shades * program.fastBytes()
            + (shades + 2) * largestEnd
            + distribution.largestShareBytes()
            + DiskBudget.ofGraph(tasks.graph().nodes(), tasks.graph().edges());
    spareBytes = memory.orElse(Long.MAX_VALUE) - heldBytes;
    schedule = fitting(new BitSet());
  }

  /** Large values make a buffer larger than was asked for, so it asks for less until that fits. */
  private MessageSchedule fitting(BitSet bypassing) {
    long usual =
        Math.clamp(distribution.largestShareBytes() / SHARES, USUAL_BUFFER, LARGEST_BUFFER);
    for (long bytes = Math.clamp(spareBytes, 0, usual); ; bytes /= SHARES) {
      MessageSchedule found = new MessageSchedule(distribution, bypassing, bytes);
      if (found.bufferBytes() <= spareBytes || bytes == 0) {
        return found;
      }
    }
  }

  Partition partition() {
    return distribution.partition();
  }

  /** The messages of a run on inputs in slow memory. */
  MessageSchedule schedule() {
    return schedule;
  }

  /**
   * Those of a run in which some inputs and outputs pass it by. Only for use in the engine's turn.
   */
  MessageSchedule schedule(BitSet bypassing) {
    if (direct == null || !direct.bypasses(bypassing)) {
      direct = fitting(bypassing);
    }
    return direct;
  }

  long slowBytes() {
    return distribution.largestShareBytes();
  }

  /** The most that one process holds. */
  long neededBytes() {
    return heldBytes + schedule.bufferBytes();
  }
}
