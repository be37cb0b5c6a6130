package dev.redblue.runtime;

import java.util.SplittableRandom;

/**
 * A kernel that works on the worker's fast memory as one array, as vector code needs to. Nothing
 * stops it from reaching outside its own values, so prefer a {@link Kernel} unless that matters for
 * speed. It must be pure, and every method may be called on any thread.
 */
@FunctionalInterface
public interface RawKernel {
  /** Writes every element of the output. The output and the scratch start with stale contents. */
  void compute(Frame frame);

  /** The number of elements of scratch that it needs. */
  default int scratch() {
    return 0;
  }

  /**
   * The input that it updates in place, or -1. That input has the output's length, and the frame
   * gives both the same offset. Where the input is needed again, the runtime copies it first.
   */
  default int updates() {
    return -1;
  }

  /**
   * The name under which the machine profile keeps its times, or "" for a kernel that only {@link
   * Plan#calibrate} times. Nodes of one family and about the same work must take about the same
   * time for each unit of work, in any graph. A kernel with a family is called on samples while
   * planning.
   */
  default String family() {
    return "";
  }

  /**
   * Fills the inputs with values on which the kernel can be timed. They are filled again before
   * each call if the kernel {@linkplain #updates updates} one and {@link #spoilsSample} says so.
   */
  default void sample(Frame frame) {
    SplittableRandom random = new SplittableRandom(frame.inputs());
    for (int input = 0; input < frame.inputs(); input++) {
      for (int i = 0; i < frame.inputLength(input); i++) {
        frame.memory()[frame.input(input) + i] = random.nextDouble(-1, 1);
      }
    }
  }

  /** Whether updating a sample over and over would make it fail, overflow or vanish. */
  default boolean spoilsSample() {
    return false;
  }
}
