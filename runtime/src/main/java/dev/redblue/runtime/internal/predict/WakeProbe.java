package dev.redblue.runtime.internal.predict;

import dev.redblue.runtime.Frame;
import dev.redblue.runtime.internal.compile.Opcode;
import dev.redblue.runtime.internal.exec.Progress;
import dev.redblue.runtime.internal.exec.WorkerPool;
import dev.redblue.runtime.internal.exec.Workspace;

/** Shades take turns at a kernel so long that the others park at the barrier and must be woken. */
record WakeProbe(int shades) implements Probe {
  static final long KERNEL_NANOS = Progress.PATIENCE_NANOS * 3 / 2;

  @Override
  public String code() {
    return "wake";
  }

  @Override
  public int operations() {
    return 4;
  }

  @Override
  public boolean isBusy() {
    return false;
  }

  @Override
  public Workspace open(WorkerPool pool, int cycles) {
    return assemble(
        pool,
        Probe.table(new int[1], WakeProbe::spin),
        new long[0],
        NO_STORE,
        0,
        (code, shade) -> {
          for (int step = 0; step < cycles * operations(); step++) {
            if (step % shades == shade) {
              code.compute(0, 0, new int[0]);
            }
            code.add(Opcode.BARRIER, step + 2);
          }
        });
  }

  private static void spin(Frame unused) {
    long start = System.nanoTime();
    while (System.nanoTime() - start < KERNEL_NANOS) {
      Thread.onSpinWait();
    }
  }
}
