package dev.redblue.runtime.internal.predict;

import dev.redblue.runtime.RawKernel;
import dev.redblue.runtime.internal.exec.WorkerPool;
import dev.redblue.runtime.internal.exec.Workspace;
import java.util.stream.IntStream;

/** A fixed loop that keeps a core's arithmetic busy, and so shows how fast the core is just now. */
record ReferenceProbe(int shades) implements Probe {
  private static final int LENGTH = 1024;
  private static final int SWEEPS = 16;

  @Override
  public String code() {
    return "reference";
  }

  @Override
  public int operations() {
    return 1;
  }

  @Override
  public Workspace open(WorkerPool pool, int cycles) {
    RawKernel kernel =
        frame -> {
          for (int sweep = 0; sweep < SWEEPS; sweep++) {
            sweep(frame.memory(), frame.output());
          }
        };
    return assemble(
        pool,
        Probe.table(new int[] {LENGTH}, kernel),
        new long[0],
        NO_STORE,
        LENGTH,
        (code, _) -> IntStream.range(0, cycles).forEach(_ -> code.compute(0, 0, new int[0])));
  }

  private static void sweep(double[] memory, int from) {
    for (int i = from; i < from + LENGTH; i++) {
      memory[i] = ((memory[i] * 0.5 + 1) * 0.5 + 1) * 0.5 + 1;
    }
  }
}
