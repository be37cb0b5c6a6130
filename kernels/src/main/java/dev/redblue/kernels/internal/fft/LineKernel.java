package dev.redblue.kernels.internal.fft;

import static dev.redblue.kernels.internal.layout.Copier.LANES;

import dev.redblue.kernels.internal.fft.Rows.Arrangement;
import dev.redblue.kernels.internal.layout.Copier;
import dev.redblue.kernels.support.VectorPath;
import dev.redblue.runtime.Frame;
import dev.redblue.runtime.support.Loan;
import java.util.Arrays;

/**
 * Transforms the lines that run down a block, one in each lane. Its rows may come in several
 * inputs, and what its output has beyond the result has no meaning.
 *
 * <p>An inverse is the forward transform of the rows in reverse order. A real line of even length
 * takes a complex transform of half that length, with its even elements as the real parts, so lanes
 * never mix.
 */
final class LineKernel implements Loan.Borrower {
  private final int length;
  private final boolean real;
  private final boolean inverse;
  private final int width;
  private final int lanes;
  private final int rowsPerInput;
  private final double factor;
  private final LineTransform line;
  private final boolean halved;

  /** The roots of unity of the real length, up to a half turn, interleaved. */
  private final double[] roots;

  /** The factor is on the input of an inverse. */
  LineKernel(
      int length, boolean real, boolean inverse, int width, int rowsPerInput, double factor) {
    this.length = length;
    this.real = real;
    this.inverse = inverse;
    this.width = width;
    lanes = width;
    this.rowsPerInput = rowsPerInput;
    this.factor = factor;
    halved = real && length % 2 == 0;
    line = LineTransform.of(halved ? length / 2 : length);
    roots = new double[halved ? length + 2 : 0];
    Roots all = new Roots(length);
    for (int k = 0; 2 * k < roots.length; k++) {
      all.write(k, roots, 2 * k, 2 * k + 1);
    }
  }

  private LineKernel(LineKernel whole, int lanes) {
    length = whole.length;
    real = whole.real;
    inverse = whole.inverse;
    width = whole.width;
    this.lanes = lanes;
    rowsPerInput = whole.rowsPerInput;
    factor = whole.factor;
    halved = whole.halved;
    line = whole.line;
    roots = whole.roots;
  }

  /** The same for a block in which only so many lanes are lines. */
  LineKernel on(int usedLanes) {
    return usedLanes == lanes ? this : new LineKernel(this, usedLanes);
  }

  /** The doubles of scratch for lines of a length. */
  static long scratch(int length, boolean real, int width) {
    boolean halved = real && length % 2 == 0;
    long rows = halved ? 1 : real ? length : 0;
    return 2 * rows * width + LineTransform.scratch(halved ? length / 2 : length);
  }

  @Override
  public int scratch() {
    return (int) scratch(length, real, width);
  }

  private int input(Frame frame, int row) {
    return frame.input(row / rowsPerInput)
        + row % rowsPerInput * (real && !inverse ? width : 2 * width);
  }

  private int position(int index) {
    return line.position(inverse && index > 0 ? line.length() - index : index);
  }

  private int place(int block, int index) {
    return block + position(index) * 2 * width;
  }

  /** Whether its first stage reads the input itself. */
  private boolean gathers() {
    return !real || (halved && !inverse);
  }

  @Override
  public boolean borrows(int input) {
    if (input == Loan.OUTPUT) {
      return Butterflies.borrowsOutput(lanes) && (!real || (halved && inverse));
    }
    return Butterflies.BORROWS && gathers() && rowsPerInput >= length;
  }

  @Override
  public void compute(Frame frame) {
    double[] memory = frame.memory();
    int out = frame.output();
    int row = 2 * width;
    int block = real && !halved ? frame.scratch() : out;
    for (int index = 0; index < line.length() && !gathers(); index++) {
      load(frame, index, place(block, index));
    }
    Loan loan = borrows(Loan.OUTPUT) ? Loan.of(frame, Loan.OUTPUT) : null;
    line.apply(
        memory,
        block,
        row,
        Butterflies.used(lanes),
        frame.scratch() + (halved ? row : real ? length * row : 0),
        gathers() ? source(frame) : null,
        loan == null ? null : Rows.target(loan, real, line.length()));
    Rows.release();
    if (real && inverse && loan == null) {
      for (int index = 0; index < line.length(); index++) {
        unzip(frame, block + index * row, out + index * (halved ? row : width));
      }
    } else if (halved && !inverse) {
      untangle(memory, out, row);
    } else if (real && !inverse) {
      System.arraycopy(memory, block, memory, out, (length / 2 + 1) * row);
    }
  }

  private Rows source(Frame frame) {
    Loan loan = borrows(0) ? Loan.of(frame, 0) : null;
    Rows rows =
        Rows.source(
            loan == null ? frame.memory() : (double[]) loan.array(),
            real ? Arrangement.ZIPPED : loan == null ? Arrangement.CELLS : Arrangement.INTERLEAVED,
            line.length());
    rows.factor = factor;
    rows.imaginary = loan == null ? width : loan.pitch();
    int pitch = loan == null ? 2 * width : loan.pitch() * (real ? 2 : 1);
    for (int input = 0, index = 0; index < line.length(); input++) {
      int at = loan == null ? frame.input(input) : loan.offset();
      for (int end = Math.min(line.length(), index + rowsPerInput); index < end; at += pitch) {
        rows.starts[position(index++)] = at;
      }
    }
    return rows;
  }

  /** Brings in a row of real lines that no first stage can read as it is. */
  private void load(Frame frame, int index, int target) {
    double[] memory = frame.memory();
    int row = 2 * width;
    int half = length / 2;
    if (!inverse) {
      Arrays.fill(memory, target, target + row, 0);
      Copier.CHOSEN.copy(
          memory, input(frame, index), LANES, memory, target, 2 * LANES, width / LANES, LANES);
    } else if (!halved) {
      double imFactor = index > half ? -factor : factor;
      Butterflies.CHOSEN.copy(
          memory, input(frame, Math.min(index, length - index)), target, row, factor, imFactor);
      clearImaginary(memory, index == 0 ? target : -1);
    } else if (index == 0) {
      // The imaginary parts at both ends do not count.
      for (int lane = 0; lane < width; lane++) {
        int re = Butterflies.realPart(lane, LANES);
        double first = factor * memory[input(frame, 0) + re];
        double last = factor * memory[input(frame, half) + re];
        memory[target + re] = first + last;
        memory[target + re + LANES] = first - last;
      }
    } else if (2 * index <= half) {
      Butterflies.CHOSEN.tangle(
          memory,
          input(frame, index),
          input(frame, half - index),
          target,
          place(frame.output(), half - index),
          row,
          factor,
          roots[2 * index + 1],
          roots[2 * index]);
    }
  }

  private void clearImaginary(double[] memory, int row) {
    for (int lane = 0; row >= 0 && lane < width; lane++) {
      memory[row + Butterflies.realPart(lane, LANES) + LANES] = 0;
    }
  }

  /** From the transform of the zipped lines to the first half of the real lines' spectra. */
  private void untangle(double[] memory, int block, int row) {
    int half = length / 2;
    System.arraycopy(memory, block, memory, block + half * row, row);
    for (int k = 0; 2 * k <= half; k++) {
      int low = block + k * row;
      int high = block + (half - k) * row;
      Butterflies.CHOSEN.tangle(
          memory, low, high, low, high, row, 0.5, roots[2 * k + 1], -roots[2 * k]);
    }
  }

  /**
   * Writes a row's real parts, and after them its imaginary parts if those are the next real row.
   */
  private void unzip(Frame frame, int source, int target) {
    double[] memory = frame.memory();
    int from = halved ? frame.scratch() : source;
    if (halved) {
      Copier.CHOSEN.copy(memory, source, 0, memory, from, 0, 1, 2 * width);
      Butterflies.CHOSEN.unzip(memory, from, target, target + width, width);
    } else {
      Copier.CHOSEN.copy(memory, from, 2 * LANES, memory, target, LANES, width / LANES, LANES);
    }
  }

  long work() {
    return (long)
        (Butterflies.used(lanes) / 2.0 * (line.flops() + (halved ? 24.0 : 10.0) * line.length()));
  }

  @Override
  public String family() {
    String kind = real ? (inverse ? "irfft-" : "rfft-") : "fft-";
    return kind
        + line.method()
        + (real && !halved ? "-odd-" : "-")
        + width
        + "/"
        + VectorPath.CHOSEN.bits();
  }
}
