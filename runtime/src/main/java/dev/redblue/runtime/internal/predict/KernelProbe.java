package dev.redblue.runtime.internal.predict;

import dev.redblue.runtime.Phase;
import dev.redblue.runtime.RawKernel;
import dev.redblue.runtime.internal.CallFrame;
import dev.redblue.runtime.internal.TaskTable;
import dev.redblue.runtime.internal.compile.CodeWriter;
import dev.redblue.runtime.internal.compile.Opcode;
import dev.redblue.runtime.internal.exec.WorkerPool;
import dev.redblue.runtime.internal.exec.Workspace;
import dev.redblue.runtime.support.Lines;
import java.nio.DoubleBuffer;
import java.util.Arrays;

/** Calls a node's kernel on copies of a sample in turn, so that each has cooled by the others. */
final class KernelProbe implements Probe {
  private final RawKernel kernel;
  private final int shades;
  private final int copies;
  private final TaskTable table;
  private final int scratch;

  /** Within the first copy: the output's offset, then each input's. */
  private final int[] offsets;

  private final int copyDoubles;

  KernelProbe(TaskTable tasks, int node, int shades, int copies) {
    kernel = tasks.kernel(node);
    this.shades = shades;
    this.copies = copies;
    int[] arguments = tasks.arguments()[node];
    int[] lengths = new int[arguments.length + 1];
    Arrays.setAll(lengths, i -> tasks.lengths()[i < arguments.length ? arguments[i] : node]);
    table = Probe.table(lengths, kernel);
    scratch = padded(kernel.scratch());
    offsets = new int[lengths.length];
    int end = scratch;
    for (int input = 0; input < arguments.length; input++) {
      offsets[1 + input] = end;
      end += padded(lengths[input]);
    }
    boolean inPlace = kernel.updates() >= 0;
    offsets[0] = inPlace ? offsets[1 + kernel.updates()] : end;
    copyDoubles = end - scratch + (inPlace ? 0 : padded(lengths[arguments.length]));
  }

  /** The bytes of values that a node's kernel touches. */
  static long bytes(TaskTable tasks, int node) {
    long lines = tasks.kernel(node).updates() >= 0 ? 0 : tasks.graph().size(node);
    for (int argument : tasks.arguments()[node]) {
      lines += tasks.graph().size(argument);
    }
    return lines * Lines.BYTES;
  }

  private static int padded(int length) {
    return Lines.of(length) * Lines.DOUBLES;
  }

  @Override
  public String code() {
    return "kernel " + kernel.family();
  }

  @Override
  public int shades() {
    return shades;
  }

  @Override
  public int operations() {
    return copies;
  }

  @Override
  public Workspace open(WorkerPool pool, int cycles) {
    int node = offsets.length - 1;
    double[] sample = new double[scratch + copyDoubles];
    CallFrame frame = new CallFrame(sample, table.lengths());
    frame.aim(node, table.arguments()[node], offsets, 0);
    kernel.sample(frame);
    // One copy more stays unspoilt.
    int filled = copies + (isSpoilt() ? 1 : 0);
    Workspace workspace =
        assemble(
            pool,
            table,
            new long[0],
            NO_STORE,
            Math.toIntExact(scratch + (long) filled * copyDoubles),
            (code, _) -> {
              for (int call = 0; call < cycles * copies; call++) {
                call(code, call % copies * copyDoubles);
              }
            });
    for (int shade = 0; shade < shades; shade++) {
      DoubleBuffer memory = workspace.fastMemory(shade).position(scratch);
      for (int copy = 0; copy < filled; copy++) {
        memory.put(sample, scratch, copyDoubles);
      }
    }
    return workspace;
  }

  private boolean isSpoilt() {
    return kernel.updates() >= 0 && kernel.spoilsSample();
  }

  private void call(CodeWriter code, int shift) {
    int node = offsets.length - 1;
    int output = offsets[0] + shift;
    if (isSpoilt()) {
      code.clock(0, Phase.COMPUTE)
          .add(Opcode.COPY, offsets[0] + copies * copyDoubles, output, table.lengths()[node])
          .clock(0, Phase.LOAD);
    }
    code.compute(node, output, Arrays.stream(offsets).skip(1).map(at -> at + shift).toArray());
  }
}
