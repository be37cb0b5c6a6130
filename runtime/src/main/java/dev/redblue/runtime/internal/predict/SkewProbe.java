package dev.redblue.runtime.internal.predict;

import dev.redblue.runtime.Phase;
import dev.redblue.runtime.internal.compile.Opcode;
import dev.redblue.runtime.internal.exec.WorkerPool;
import dev.redblue.runtime.internal.exec.Workspace;
import dev.redblue.runtime.internal.store.SharedMemory;

/**
 * Shades make the same moves in each superstep, and only their wait at its barrier is timed. They
 * share the way to memory, so one is always later than another.
 *
 * @param store a store with room for all the values
 * @param shades the shades that meet
 * @param operations the supersteps until a place is used again
 */
record SkewProbe(SharedMemory store, int shades, int operations) implements Probe {
  /** The doubles in a value. */
  static final int LENGTH = 1 << 12;

  /** A shade's moves in a superstep: saves and loads by turns. */
  static final int MOVES = 16;

  @Override
  public String code() {
    return "skew";
  }

  @Override
  public Workspace open(WorkerPool pool, int cycles) {
    return assembleMoves(
        pool,
        store,
        shades * operations * MOVES,
        LENGTH,
        LENGTH,
        (code, shade) -> {
          for (int step = 0; step < cycles * operations; step++) {
            int first = (shade * operations + step % operations) * MOVES;
            for (int move = 0; move < MOVES; move++) {
              code.add(move % 2 == 0 ? Opcode.SAVE : Opcode.LOAD, first + move, 0);
            }
            code.clock(0, Phase.LOAD).add(Opcode.BARRIER, step + 2).clock(0, Phase.WAIT);
          }
        });
  }
}
