package dev.redblue.runtime.internal.predict;

import dev.redblue.runtime.Phase;
import dev.redblue.runtime.RawKernel;
import dev.redblue.runtime.internal.ResidentValues;
import dev.redblue.runtime.internal.TaskTable;
import dev.redblue.runtime.internal.compile.AddressMap;
import dev.redblue.runtime.internal.compile.CodeWriter;
import dev.redblue.runtime.internal.compile.Program;
import dev.redblue.runtime.internal.exec.WorkerPool;
import dev.redblue.runtime.internal.exec.Workspace;
import dev.redblue.runtime.internal.store.ArenaMemory;
import dev.redblue.runtime.internal.store.SharedMemory;
import dev.redblue.runtime.support.Lines;
import dev.redblue.scheduler.Graph;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A little program that repeats one operation, for the real workers to run through the real
 * interpreter. Time that it books to the load phase is preparation, and does not count.
 */
interface Probe {
  /** For a probe that moves nothing. */
  SharedMemory NO_STORE = new SharedMemory(new ArenaMemory(0));

  /** Names the code that it exercises, which the JIT must have compiled before a time counts. */
  String code();

  /** The shades that run it. */
  int shades();

  /** How many operations each shade makes in a cycle. */
  int operations();

  /** Whether its workers are meant to be on their CPUs throughout. */
  default boolean isBusy() {
    return true;
  }

  /** Whether its code allocates even when it is fully compiled. */
  default boolean allocates() {
    return false;
  }

  /** The program for so many cycles, ready to run. */
  Workspace open(WorkerPool pool, int cycles);

  /** Nodes of the given lengths, all inputs, but for the last if a kernel is given to read them. */
  static TaskTable table(int[] lengths, @Nullable RawKernel kernel) {
    Graph.Builder graph = Graph.builder();
    Arrays.stream(lengths).forEach(_ -> graph.addNode());
    @Nullable RawKernel[] kernels = new RawKernel[lengths.length];
    int[][] arguments = new int[lengths.length][];
    if (kernel != null) {
      kernels[lengths.length - 1] = kernel;
      arguments[lengths.length - 1] = IntStream.range(0, lengths.length - 1).toArray();
      graph.name(lengths.length - 1, "(a sample for calibration)");
    }
    return new TaskTable(graph.build(), 0, kernels, arguments, lengths, ResidentValues.NONE, "");
  }

  /** A workspace for code that only moves, among so many values of one length a stride apart. */
  default Workspace assembleMoves(
      WorkerPool pool,
      SharedMemory store,
      int values,
      int length,
      int stride,
      ObjIntConsumer<CodeWriter> writer) {
    int[] lengths = new int[values];
    Arrays.fill(lengths, length);
    long[] places = new long[values];
    Arrays.setAll(places, node -> (long) node * stride);
    return assemble(pool, table(lengths, null), places, store, length, writer);
  }

  /**
   * Puts a workspace together from what a writer emits for each shade. It shares the store, since a
   * worker that is left behind may still copy into it after the calibration has ended.
   */
  default Workspace assemble(
      WorkerPool pool,
      TaskTable tasks,
      long[] places,
      SharedMemory store,
      int fastDoubles,
      ObjIntConsumer<CodeWriter> writer) {
    Program.Shade[] shades = new Program.Shade[shades()];
    for (int shade = 0; shade < shades.length; shade++) {
      CodeWriter code = new CodeWriter();
      writer.accept(code, shade);
      code.clock(0, Phase.COMPUTE);
      shades[shade] =
          new Program.Shade(code.toArray(), new int[] {0, code.size()}, Lines.of(fastDoubles));
    }
    AddressMap slow = new AddressMap(places, new int[0], new int[0], new BitSet(), 0);
    Program program =
        new Program(tasks, List.of(shades), 1, slow, new BitSet(), List.of(), 0, new int[] {1});
    return new Workspace(program, store.share(), pool, false);
  }
}
