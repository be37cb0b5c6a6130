package dev.redblue.bench;

import dev.redblue.runtime.RawKernel;
import dev.redblue.runtime.TaskGraph;
import dev.redblue.runtime.Transfer;
import dev.redblue.runtime.internal.CallFrame;
import dev.redblue.runtime.internal.Lines;
import dev.redblue.runtime.internal.SliceKernel;
import dev.redblue.runtime.internal.TaskTable;
import dev.redblue.runtime.internal.os.Memory;
import java.util.Arrays;
import java.util.BitSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ForkJoinPool;

/**
 * A task graph as one {@link CompletableFuture} a node on a {@link ForkJoinPool}, with the graph's
 * own kernels. It has every advantage that shared memory gives: all values lie aligned in one array
 * that is allocated once, updates are in place, slices are free, and nothing is loaded or saved.
 */
final class FutureGraph implements AutoCloseable {
  static final String NAME = "CompletableFuture";

  private final TaskTable tasks;
  private final ForkJoinPool pool = new ForkJoinPool(Match.THREADS);
  private final int[] offsets;
  private final double[] memory;
  private final int base;

  /** For each node, the computed nodes that it waits for, and the frame that it is called with. */
  private final int[][] awaited;

  private final CallFrame[] frames;

  /** The places that a run writes to. */
  private final BitSet overwritten = new BitSet();

  /** The graph's kernels must need no scratch. */
  FutureGraph(TaskGraph graph) {
    tasks = TaskTable.of(graph);
    if (tasks.scratchLines() > 0) {
      throw new IllegalArgumentException("the futures have no scratch for kernels");
    }
    offsets = new int[tasks.userNodes()];
    memory = new double[place() + Lines.DOUBLES];
    // Once the array is old, the collector leaves it where it is.
    System.gc();
    base = Memory.alignedIndex(memory);
    awaited = new int[offsets.length][];
    frames = new CallFrame[offsets.length];
    Arrays.setAll(
        awaited,
        node ->
            Arrays.stream(tasks.arguments()[node])
                .filter(input -> !tasks.isInput(input))
                .distinct()
                .toArray());
    Arrays.setAll(frames, this::frame);
  }

  /** Gives every value its offset, and returns the length of them all. */
  private int place() {
    int end = 0;
    for (int node = 0; node < offsets.length; node++) {
      int[] inputs = tasks.arguments()[node];
      int updated = tasks.isInput(node) ? -1 : tasks.kernel(node).updates();
      if (!tasks.isInput(node) && tasks.kernel(node) instanceof SliceKernel slice) {
        offsets[node] = offsets[inputs[0]] + slice.from();
      } else if (updated >= 0 && mayOverwrite(inputs[updated])) {
        offsets[node] = offsets[inputs[updated]];
        overwritten.set(inputs[updated]);
      } else {
        offsets[node] = end;
        end = Math.addExact(end, Lines.of(tasks.lengths()[node]) * Lines.DOUBLES);
      }
    }
    return end;
  }

  private boolean mayOverwrite(int node) {
    return tasks.graph().outDegree(node) == 1 && !(tasks.kernels()[node] instanceof SliceKernel);
  }

  private CallFrame frame(int node) {
    int[] inputs = tasks.arguments()[node];
    int updated = tasks.isInput(node) ? -1 : tasks.kernel(node).updates();
    int[] places = new int[inputs.length + 1];
    Arrays.setAll(places, i -> offsets[i == 0 || i - 1 == updated ? node : inputs[i - 1]]);
    CallFrame frame = new CallFrame(memory, tasks.lengths());
    frame.rebase(base);
    frame.aim(node, inputs, places, 0);
    return frame;
  }

  /** Writes the inputs. */
  void load(Transfer feed) {
    for (int node = 0; node < offsets.length; node++) {
      if (tasks.isInput(node)) {
        feed.copy(node, memory, base + offsets[node]);
      }
    }
  }

  /** Writes again the inputs that a run has updated in place. */
  void restore(Transfer feed) {
    overwritten.stream()
        .filter(tasks::isInput)
        .forEach(node -> feed.copy(node, memory, base + offsets[node]));
  }

  /** Makes the futures, which can be used only once, and waits for the outputs. */
  void run() {
    CompletableFuture<?>[] futures = new CompletableFuture<?>[offsets.length];
    for (int node = 0; node < offsets.length; node++) {
      if (!tasks.isInput(node)) {
        futures[node] = future(node, futures);
      }
    }
    // The last is the likeliest to finish last, so this thread sleeps only once.
    for (int node = offsets.length - 1; node >= 0; node--) {
      if (tasks.isOutput(node) && !tasks.isInput(node)) {
        futures[node].join();
      }
    }
  }

  private CompletableFuture<?> future(int node, CompletableFuture<?>[] futures) {
    int[] inputs = awaited[node];
    if (inputs.length == 1 && tasks.kernel(node) instanceof SliceKernel) {
      return futures[inputs[0]];
    }
    Runnable task = () -> compute(node);
    return switch (inputs.length) {
      case 0 -> CompletableFuture.runAsync(task, pool);
      case 1 -> futures[inputs[0]].thenRunAsync(task, pool);
      case 2 -> futures[inputs[0]].runAfterBothAsync(futures[inputs[1]], task, pool);
      default -> {
        CompletableFuture<?>[] all = new CompletableFuture<?>[inputs.length];
        for (int i = 0; i < all.length; i++) {
          all[i] = futures[inputs[i]];
        }
        yield CompletableFuture.allOf(all).thenRunAsync(task, pool);
      }
    };
  }

  private void compute(int node) {
    RawKernel kernel = tasks.kernel(node);
    if (kernel instanceof SliceKernel) {
      return;
    }
    int from = offsets[kernel.updates() < 0 ? node : tasks.arguments()[node][kernel.updates()]];
    if (from != offsets[node]) {
      System.arraycopy(memory, base + from, memory, base + offsets[node], tasks.lengths()[node]);
    }
    kernel.compute(frames[node]);
  }

  /** Reads the outputs. */
  void read(Transfer drain) {
    for (int node = 0; node < offsets.length; node++) {
      if (tasks.isOutput(node)) {
        drain.copy(node, memory, base + offsets[node]);
      }
    }
  }

  @Override
  public void close() {
    pool.close();
  }
}
