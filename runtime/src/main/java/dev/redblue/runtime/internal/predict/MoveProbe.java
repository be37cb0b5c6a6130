package dev.redblue.runtime.internal.predict;

import dev.redblue.runtime.internal.compile.Opcode;
import dev.redblue.runtime.internal.exec.WorkerPool;
import dev.redblue.runtime.internal.exec.Workspace;
import dev.redblue.runtime.internal.store.SharedMemory;
import java.util.SplittableRandom;

/**
 * Saves or loads between one place in fast memory and many in slow memory, taken in turn, so that
 * each has cooled by as much as the others take up. Every shade has places of its own.
 *
 * @param code the kind of store
 * @param store a store with room for all the places
 * @param op {@link Opcode#SAVE} or {@link Opcode#LOAD}
 * @param shades the shades that move at once
 * @param length the doubles in a value
 * @param operations the places of each shade
 * @param stride the doubles from one place to the next
 */
record MoveProbe(
    String code, SharedMemory store, int op, int shades, int length, int operations, int stride)
    implements Probe {
  /** Plans jump about, but not far: places are given in the order of their first use. */
  private static final int SHUFFLED_DOUBLES = 1 << 18;

  @Override
  public Workspace open(WorkerPool pool, int cycles) {
    int[] order = order();
    return assembleMoves(
        pool,
        store,
        shades * operations,
        length,
        stride,
        (code, shade) -> {
          for (int move = 0; move < cycles * operations; move++) {
            code.add(op, shade * operations + order[move % operations], 0);
          }
        });
  }

  private int[] order() {
    int window = Math.max(1, SHUFFLED_DOUBLES / stride);
    SplittableRandom random = new SplittableRandom(operations);
    int[] order = new int[operations];
    for (int slot = 0; slot < operations; slot++) {
      int other = slot - random.nextInt(slot % window + 1);
      order[slot] = order[other];
      order[other] = slot;
    }
    return order;
  }
}
