package dev.redblue.kernels.internal.fft;

import dev.redblue.kernels.internal.VectorPath;
import dev.redblue.runtime.Frame;
import dev.redblue.runtime.RawKernel;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/**
 * Multiplies two blocks of interleaved numbers element by element.
 *
 * @param position the row of the output for each row of the inputs
 */
record Pointwise(int rows, int width, IntUnaryOperator position) implements RawKernel {
  @Override
  public void compute(Frame frame) {
    double[] memory = frame.memory();
    int row = 2 * width;
    for (int i = 0; i < rows; i++) {
      int target = frame.output() + position.applyAsInt(i) * row;
      multiplyRow(memory, frame.input(0) + i * row, frame.input(1) + i * row, target);
    }
    Arrays.fill(memory, frame.output() + rows * row, frame.output() + frame.outputLength(), 0);
  }

  private void multiplyRow(double[] memory, int first, int second, int target) {
    for (int i = 0; i < 2 * width; i += 2) {
      double re = memory[first + i];
      double im = memory[first + i + 1];
      double factorRe = memory[second + i];
      double factorIm = memory[second + i + 1];
      memory[target + i] = re * factorRe - im * factorIm;
      memory[target + i + 1] = re * factorIm + im * factorRe;
    }
  }

  long work() {
    return 20L * rows * width;
  }

  @Override
  public String family() {
    return "fft-pointwise/" + VectorPath.CHOSEN.bits();
  }
}
