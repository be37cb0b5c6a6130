package dev.redblue.bench;

import dev.redblue.runtime.Node;
import dev.redblue.runtime.RawKernel;
import dev.redblue.runtime.TaskGraph;
import dev.redblue.runtime.Transfer;
import dev.redblue.runtime.support.KernelCalls;
import dev.redblue.runtime.support.Lines;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ForkJoinPool;

/**
 * A task graph as one {@link CompletableFuture} a node on a {@link ForkJoinPool}, with the graph's
 * own kernels. It has every advantage that shared memory gives: all values lie aligned in one array
 * that is allocated once, updates are in place, slices are free, and nothing is loaded or saved.
 */
final class FutureGraph implements AutoCloseable {
  static final String NAME = "CompletableFuture";

  private final List<Node> nodes;
  private final ForkJoinPool pool = new ForkJoinPool(Match.THREADS);
  private final int[] offsets;

  /** Each node has scratch of its own, since any may run at the same time. */
  private final int[] scratches;

  private final double[] memory;
  private final int base;

  /** For each node: how many nodes read it, the computed ones that it waits for, and its task. */
  private final int[] readers;

  private final int[][] awaited;
  private final Runnable[] tasks;
  private final BitSet inputs = new BitSet();
  private final BitSet slices = new BitSet();

  /** The places that a run writes to. */
  private final BitSet overwritten = new BitSet();

  FutureGraph(TaskGraph graph) {
    nodes = List.copyOf(graph.nodes());
    readers = new int[nodes.size()];
    for (Node node : nodes) {
      inputs.set(node.id(), node.kernel().isEmpty());
      slices.set(node.id(), KernelCalls.sliceStart(node).isPresent());
      Arrays.stream(arguments(node)).distinct().forEach(input -> readers[input]++);
    }
    offsets = new int[nodes.size()];
    scratches = new int[nodes.size()];
    memory = new double[place() + Lines.DOUBLES];
    // Once the array is old, the collector leaves it where it is.
    System.gc();
    base = KernelCalls.alignedIndex(memory);
    awaited =
        nodes.stream()
            .map(
                node ->
                    Arrays.stream(arguments(node))
                        .filter(input -> !inputs.get(input))
                        .distinct()
                        .toArray())
            .toArray(int[][]::new);
    tasks = nodes.stream().map(this::task).toArray(Runnable[]::new);
  }

  private static int[] arguments(Node node) {
    return node.inputs().stream().mapToInt(Node::id).toArray();
  }

  private static int updates(Node node) {
    return node.kernel().map(RawKernel::updates).orElse(-1);
  }

  /** Gives every value its offset, and returns the length of them all. */
  private int place() {
    int end = 0;
    for (Node node : nodes) {
      scratches[node.id()] = end;
      int scratch = node.kernel().map(RawKernel::scratch).orElse(0);
      end = Math.addExact(end, Math.ceilDiv(scratch, Lines.DOUBLES) * Lines.DOUBLES);
      int[] arguments = arguments(node);
      int updated = updates(node);
      if (slices.get(node.id())) {
        offsets[node.id()] = offsets[arguments[0]] + KernelCalls.sliceStart(node).orElseThrow();
      } else if (updated >= 0 && mayOverwrite(arguments[updated])) {
        offsets[node.id()] = offsets[arguments[updated]];
        overwritten.set(arguments[updated]);
      } else {
        offsets[node.id()] = end;
        end = Math.addExact(end, Lines.of(node.length()) * Lines.DOUBLES);
      }
    }
    return end;
  }

  private boolean mayOverwrite(int node) {
    return readers[node] == 1 && !slices.get(node);
  }

  private Runnable task(Node node) {
    if (inputs.get(node.id()) || slices.get(node.id())) {
      return () -> {};
    }
    int[] arguments = arguments(node);
    int updated = updates(node);
    int own = offsets[node.id()];
    int[] places = new int[arguments.length + 1];
    Arrays.setAll(places, i -> i == 0 || i - 1 == updated ? own : offsets[arguments[i - 1]]);
    int scratch = scratches[node.id()];
    Arrays.setAll(places, i -> places[i] - scratch);
    Runnable call = KernelCalls.of(node, memory, base + scratch, places);
    int from = updated < 0 ? own : offsets[arguments[updated]];
    if (from == own) {
      return call;
    }
    return () -> {
      System.arraycopy(memory, base + from, memory, base + own, node.length());
      call.run();
    };
  }

  /** Writes the inputs. */
  void load(Transfer feed) {
    for (int node = 0; node < offsets.length; node++) {
      if (inputs.get(node)) {
        feed.copy(node, memory, base + offsets[node]);
      }
    }
  }

  /** Writes again the inputs that a run has updated in place. */
  void restore(Transfer feed) {
    overwritten.stream()
        .filter(inputs::get)
        .forEach(node -> feed.copy(node, memory, base + offsets[node]));
  }

  /** Makes the futures, which can be used only once, and waits for the outputs. */
  void run() {
    CompletableFuture<?>[] futures = new CompletableFuture<?>[offsets.length];
    for (int node = 0; node < offsets.length; node++) {
      if (!inputs.get(node)) {
        futures[node] = future(node, futures);
      }
    }
    // The last is the likeliest to finish last, so this thread sleeps only once.
    for (int node = offsets.length - 1; node >= 0; node--) {
      if (readers[node] == 0 && !inputs.get(node)) {
        futures[node].join();
      }
    }
  }

  private CompletableFuture<?> future(int node, CompletableFuture<?>[] futures) {
    int[] before = awaited[node];
    if (before.length == 1 && slices.get(node)) {
      return futures[before[0]];
    }
    Runnable task = tasks[node];
    return switch (before.length) {
      case 0 -> CompletableFuture.runAsync(task, pool);
      case 1 -> futures[before[0]].thenRunAsync(task, pool);
      case 2 -> futures[before[0]].runAfterBothAsync(futures[before[1]], task, pool);
      default -> {
        CompletableFuture<?>[] all = new CompletableFuture<?>[before.length];
        for (int i = 0; i < all.length; i++) {
          all[i] = futures[before[i]];
        }
        yield CompletableFuture.allOf(all).thenRunAsync(task, pool);
      }
    };
  }

  /** Reads the outputs. */
  void read(Transfer drain) {
    for (int node = 0; node < offsets.length; node++) {
      if (readers[node] == 0) {
        drain.copy(node, memory, base + offsets[node]);
      }
    }
  }

  @Override
  public void close() {
    pool.close();
  }
}
