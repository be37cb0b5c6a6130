package dev.redblue.runtime.internal;

import dev.redblue.runtime.Frame;
import dev.redblue.runtime.RawKernel;

/** Takes a part of its one input. The compiler knows it, and avoids the copy where it can. */
public record SliceKernel(int from) implements RawKernel {
  @Override
  public void compute(Frame frame) {
    double[] memory = frame.memory();
    System.arraycopy(memory, frame.input(0) + from, memory, frame.output(), frame.outputLength());
  }
}
