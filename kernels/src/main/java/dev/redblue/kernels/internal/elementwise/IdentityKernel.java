package dev.redblue.kernels.internal.elementwise;

import dev.redblue.array.Layout;
import dev.redblue.array.Window;
import dev.redblue.runtime.Frame;
import dev.redblue.runtime.RawKernel;
import java.util.Arrays;

/** Writes a window of the identity matrix. */
public record IdentityKernel(Window window, Layout layout) implements RawKernel {
  @Override
  public void compute(Frame frame) {
    Arrays.fill(frame.memory(), frame.output(), frame.output() + frame.outputLength(), 0);
    int axis = window.laneAxis();
    for (int row = 0; row < window.rows(); row++) {
      long lane = window.start(1 - axis, row) - window.start(axis, row);
      if (lane >= 0 && lane < window.lanes()) {
        layout.set(frame.memory(), frame.output(), row, (int) lane, 0, 1);
      }
    }
  }

  @Override
  public String family() {
    return "identity";
  }
}
