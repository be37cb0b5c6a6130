package dev.redblue.kernels.internal.fft;

import dev.redblue.kernels.internal.VectorPath;
import dev.redblue.runtime.Frame;
import dev.redblue.runtime.RawKernel;
import java.util.Arrays;

/**
 * Gathers pieces into a block, multiplies by the twiddle factors on the way, and transforms along a
 * middle digit or the last. The last pass leaves interleaved numbers.
 *
 * <p>Element n of a line is multiplied by root(n f), where f is the frequency that earlier passes
 * have given its lane on the same axis. That factor is the product of two short rows kept in the
 * scratch, one for the piece and one for the row within it, so no table is as large as the data.
 *
 * @param frequency f in the first lane
 */
record LaterPass(Shared pass, long frequency) implements RawKernel {
  /**
   * What the blocks of one pass have in common.
   *
   * @param laneStep how f grows from lane to lane: 1 on the first axis, 0 on the second
   * @param reFactor the last pass's factor on real parts
   * @param imFactor its factor on imaginary parts
   */
  record Shared(
      LineTransform line,
      Roots roots,
      int width,
      int laneStep,
      boolean last,
      double reFactor,
      double imFactor,
      int scratch) {}

  @Override
  public void compute(Frame frame) {
    double[] memory = frame.memory();
    LineTransform line = pass.line();
    int width = pass.width();
    int row = 2 * width;
    int rowFactors = frame.scratch();
    int pieceFactors = rowFactors + width * row;
    for (int i = 0; i < width; i++) {
      writeFactors(pass.last() ? i : 0, memory, rowFactors + i * row);
    }
    for (int piece = 0; piece < frame.inputs(); piece++) {
      writeFactors(pass.last() ? piece * width : piece, memory, pieceFactors);
      gather(memory, piece, frame.input(piece), frame.output(), rowFactors);
    }
    line.apply(memory, frame.output(), pass.last() ? row : width * row, frame.scratch());
    if (pass.last()) {
      int end = frame.output() + line.length() * row;
      Butterflies.CHOSEN.join(memory, frame.output(), end, pass.reFactor(), pass.imFactor());
      Arrays.fill(memory, end, frame.output() + frame.outputLength(), 0);
    }
  }

  private void gather(double[] memory, int piece, int source, int block, int rowFactors) {
    LineTransform line = pass.line();
    int width = pass.width();
    int row = 2 * width;
    int pieceFactors = rowFactors + width * row;
    int rows = pass.last() ? Math.min(width, line.length() - piece * width) : width;
    for (int i = 0; i < rows; i++) {
      int place = pass.last() ? line.position(piece * width + i) : line.position(piece) * width + i;
      Butterflies.CHOSEN.multiply(
          memory, source + i * row, pieceFactors, rowFactors + i * row, block + place * row, row);
    }
  }

  private void writeFactors(int element, double[] memory, int at) {
    Roots roots = pass.roots();
    int lanes = Butterflies.CHOSEN.lanes();
    long exponent = element * frequency % roots.order();
    long step = (long) element * pass.laneStep() % roots.order();
    for (int lane = 0; lane < pass.width(); lane++) {
      int re = at + Butterflies.realPart(lane, lanes);
      roots.write(exponent, memory, re, re + lanes);
      exponent += exponent + step < roots.order() ? step : step - roots.order();
    }
  }

  long work() {
    long lines = (long) pass.width() * (pass.last() ? 1 : pass.width());
    return (long) (lines * (pass.line().flops() + 12.0 * pass.line().length()));
  }

  @Override
  public int scratch() {
    return pass.scratch();
  }

  @Override
  public String family() {
    String kind = pass.last() ? "fft-last-" : "fft-middle-";
    return kind + pass.line().method() + "-" + pass.width() + "/" + VectorPath.CHOSEN.bits();
  }
}
