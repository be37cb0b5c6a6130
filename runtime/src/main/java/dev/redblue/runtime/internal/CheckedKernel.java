package dev.redblue.runtime.internal;

import dev.redblue.runtime.Frame;
import dev.redblue.runtime.Kernel;
import dev.redblue.runtime.RawKernel;

/** Runs a {@link Kernel} on views that check every access. */
public record CheckedKernel(Kernel kernel) implements RawKernel {
  @Override
  public void compute(Frame frame) {
    (frame instanceof CallFrame own ? own : CallFrame.like(frame)).callChecked(kernel);
  }
}
