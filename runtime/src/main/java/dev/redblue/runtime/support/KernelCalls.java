package dev.redblue.runtime.support;

import dev.redblue.runtime.Node;
import dev.redblue.runtime.RawKernel;
import dev.redblue.runtime.internal.CallFrame;
import dev.redblue.runtime.internal.SliceKernel;
import dev.redblue.runtime.internal.os.NativeMemory;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Lets a rival executor call a task graph's kernels just as the workers do. */
public final class KernelCalls {
  private KernelCalls() {}

  /** The first index of the array that starts a cache line, until the collector moves it. */
  public static int alignedIndex(double[] memory) {
    return NativeMemory.alignedIndex(memory);
  }

  /** Where a slice starts within its input; empty for any other node. */
  public static OptionalInt sliceStart(Node node) {
    return node.kernel().orElse(null) instanceof SliceKernel slice
        ? OptionalInt.of(slice.from())
        : OptionalInt.empty();
  }

  /**
   * A call of a computed node's kernel, which one thread at a time may make as often as it likes.
   *
   * @param base where the scratch starts, and the offsets count from
   * @param offsets the output's, and then each input's
   */
  public static Runnable of(Node node, double[] memory, int base, int[] offsets) {
    RawKernel kernel = node.kernel().orElseThrow();
    int[] lengths =
        Stream.concat(Stream.of(node), node.inputs().stream()).mapToInt(Node::length).toArray();
    int[] arguments = IntStream.range(1, lengths.length).toArray();
    CallFrame frame = new CallFrame(memory, lengths);
    frame.rebase(base);
    return () -> {
      frame.aim(0, arguments, offsets, 0);
      kernel.compute(frame);
    };
  }
}
