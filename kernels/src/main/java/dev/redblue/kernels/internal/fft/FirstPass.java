package dev.redblue.kernels.internal.fft;

import dev.redblue.kernels.internal.VectorPath;
import dev.redblue.runtime.Frame;
import dev.redblue.runtime.RawKernel;

/**
 * Transforms a block of interleaved numbers along the first digit, in place, and leaves it as
 * transposed pieces. An inverse transform conjugates here and at the end of the last pass.
 */
record FirstPass(LineTransform line, int width, boolean inverse, int scratch) implements RawKernel {
  @Override
  public void compute(Frame frame) {
    double[] memory = frame.memory();
    int from = frame.output();
    int to = from + frame.outputLength();
    Butterflies.CHOSEN.split(memory, from, to, inverse ? -1 : 1);
    line.apply(memory, from, 2 * width, frame.scratch());
    for (int piece = from; piece < to; piece += 2 * width * width) {
      Butterflies.CHOSEN.transpose(memory, piece, width);
    }
  }

  long work() {
    return (long) (width * (line.flops() + 10.0 * line.length()));
  }

  @Override
  public int updates() {
    return 0;
  }

  @Override
  public boolean spoilsSample() {
    return true;
  }

  @Override
  public String family() {
    return "fft-first-" + line.method() + "-" + width + "/" + VectorPath.CHOSEN.bits();
  }
}
