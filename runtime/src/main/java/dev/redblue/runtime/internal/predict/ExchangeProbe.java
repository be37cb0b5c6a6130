package dev.redblue.runtime.internal.predict;

import dev.redblue.runtime.Phase;
import dev.redblue.runtime.internal.compile.Opcode;
import dev.redblue.runtime.internal.exec.WorkerPool;
import dev.redblue.runtime.internal.exec.Workspace;
import dev.redblue.runtime.internal.store.SharedMemory;

/**
 * Each shade saves many values, and then loads its neighbour's. Either the saves are timed, which
 * must take their lines from the core that last read them, or the loads. Cores that share no cache
 * pay for that long after the values have left their private ones.
 *
 * @param code the kind of store
 * @param store a store with room for all the values
 * @param op {@link Opcode#SAVE} or {@link Opcode#LOAD}
 * @param shades the shades that meet
 * @param length the doubles in a value
 * @param operations the values of each shade
 */
record ExchangeProbe(
    String code, SharedMemory store, int op, int shades, int length, int operations)
    implements Probe {
  @Override
  public Workspace open(WorkerPool pool, int cycles) {
    return assembleMoves(
        pool,
        store,
        shades * operations,
        length,
        length,
        (code, shade) -> {
          int mark = 1;
          for (int cycle = 0; cycle < cycles; cycle++) {
            for (int move : new int[] {Opcode.SAVE, Opcode.LOAD}) {
              int owner = move == Opcode.SAVE ? shade : (shade + 1) % shades;
              for (int value = 0; value < operations; value++) {
                code.add(move, owner * operations + value, 0);
              }
              code.add(Opcode.BARRIER, ++mark).clock(0, move == op ? Phase.COMPUTE : Phase.LOAD);
            }
          }
        });
  }
}
