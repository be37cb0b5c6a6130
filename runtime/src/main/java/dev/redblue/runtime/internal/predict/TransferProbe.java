package dev.redblue.runtime.internal.predict;

import dev.redblue.runtime.Phase;
import dev.redblue.runtime.RawKernel;
import dev.redblue.runtime.Transfer;
import dev.redblue.runtime.internal.exec.WorkerPool;
import dev.redblue.runtime.internal.exec.Workspace;
import dev.redblue.runtime.support.Lines;
import java.util.List;

/**
 * Has each shade feed some nodes, or drain them. The other of the two goes first, untimed, so that
 * the caches hold as little of the arrays as in a run.
 */
record TransferProbe(String code, Part preparation, Part timed, int length) implements Probe {
  /** A transfer, with each shade's nodes. */
  record Part(Transfer transfer, List<int[]> nodes) {}

  @Override
  public int shades() {
    return timed.nodes.size();
  }

  @Override
  public int operations() {
    return 1;
  }

  @Override
  public boolean allocates() {
    return true;
  }

  /** The kernel's output is a line of fast memory that names the part and the shade. */
  @Override
  public Workspace open(WorkerPool pool, int cycles) {
    RawKernel kernel =
        frame -> {
          double[] memory = frame.memory();
          boolean isTimed = memory[frame.output()] > 0;
          Part part = isTimed ? timed : preparation;
          int buffer = frame.output() + (isTimed ? 1 : 2) * Lines.DOUBLES;
          for (int node : part.nodes.get((int) memory[frame.output() + 1])) {
            part.transfer.copy(node, memory, buffer);
          }
        };
    Workspace workspace =
        assemble(
            pool,
            Probe.table(new int[] {Lines.DOUBLES}, kernel),
            new long[0],
            NO_STORE,
            length + 2 * Lines.DOUBLES,
            (writer, _) -> {
              for (int cycle = 0; cycle < cycles; cycle++) {
                // Reading the clock would dwarf a tiny transfer, whose arrays stay in the cache
                // anyway.
                if (cycles == 1) {
                  writer.compute(0, 0, new int[0]).clock(0, Phase.LOAD);
                }
                writer.compute(0, Lines.DOUBLES, new int[0]);
              }
            });
    for (int shade = 0; shade < shades(); shade++) {
      workspace.fastMemory(shade).put(1, shade).put(Lines.DOUBLES, 1).put(Lines.DOUBLES + 1, shade);
    }
    return workspace;
  }
}
