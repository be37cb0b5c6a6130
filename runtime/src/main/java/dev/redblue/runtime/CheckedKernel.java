package dev.redblue.runtime;

import dev.redblue.runtime.internal.CallFrame;

/** Runs a {@link Kernel} on views that check every access. */
record CheckedKernel(Kernel kernel) implements RawKernel {
  @Override
  public void compute(Frame frame) {
    ((CallFrame) frame).callChecked(kernel);
  }
}
