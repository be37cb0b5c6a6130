package dev.redblue.runtime.internal.predict;

import dev.redblue.runtime.Phase;
import dev.redblue.runtime.internal.compile.Opcode;
import dev.redblue.runtime.internal.exec.WorkerPool;
import dev.redblue.runtime.internal.exec.Workspace;
import dev.redblue.runtime.internal.store.SharedMemory;

/**
 * Supersteps in which each shade saves some values and loads its neighbour's, straight from that
 * core's cache. With no values it is the barrier and a look at the clock; with one shade as well,
 * the clock alone.
 *
 * @param code the kind of store
 * @param store a store of {@link #doubles} at least
 * @param shades the shades that meet
 * @param length the doubles in a value
 * @param values how many each shade saves and loads in a superstep
 */
record SuperstepProbe(String code, SharedMemory store, int shades, int length, int values)
    implements Probe {
  /** A place is used again after this many supersteps, as in a compiled strategy. */
  private static final int REST = 2;

  static long doubles(int shades, int length, int values) {
    return (long) REST * shades * values * length;
  }

  @Override
  public int operations() {
    return REST;
  }

  @Override
  public Workspace open(WorkerPool pool, int cycles) {
    return assembleMoves(
        pool,
        store,
        REST * shades * values,
        length,
        length,
        (code, shade) -> {
          for (int step = 0; step < cycles * REST; step++) {
            for (int value = 0; value < values; value++) {
              code.add(Opcode.SAVE, node(step, shade, value), 0);
            }
            if (shades > 1) {
              code.add(Opcode.BARRIER, step + 2);
            }
            code.clock(0, Phase.WAIT);
            for (int value = 0; value < values; value++) {
              code.add(Opcode.LOAD, node(step, (shade + 1) % shades, value), 0);
            }
          }
        });
  }

  private int node(int step, int shade, int value) {
    return (step % REST * shades + shade) * values + value;
  }
}
