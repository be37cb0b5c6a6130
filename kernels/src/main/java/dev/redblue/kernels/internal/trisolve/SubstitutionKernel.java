package dev.redblue.kernels.internal.trisolve;

import static dev.redblue.kernels.internal.trisolve.Update.high;
import static dev.redblue.kernels.internal.trisolve.Update.low;
import static dev.redblue.kernels.internal.trisolve.Update.pack;

import dev.redblue.kernels.support.VectorPath;
import dev.redblue.runtime.Frame;
import dev.redblue.runtime.RawKernel;

/**
 * Applies an update to a block of right-hand sides, in place. Its inputs are that block, the
 * update's sources, and last its coefficients.
 */
record SubstitutionKernel(Update update, int width) implements RawKernel {
  @Override
  public void compute(Frame frame) {
    double[] memory = frame.memory();
    int bases = frame.scratch();
    int last = frame.inputs() - 1;
    for (int source = 0; source < last; source++) {
      memory[bases + source] = pack(0, frame.input(source));
    }
    int block = frame.output();
    int limit = frame.input(last) + frame.inputLength(last);
    for (int header = frame.input(last); header < limit; ) {
      int end = header + 2 + 2 * low(memory[header]);
      int target = block + high(memory[header]) * width;
      if (width % Substitution.STEP == 0) {
        Substitution.CHOSEN.row(memory, header, end, bases, target, width);
      } else {
        Substitution.scalar(memory, header, end, bases, target, width);
      }
      header = end;
    }
  }

  long work() {
    return (long) update.coefficients().length * width;
  }

  @Override
  public int scratch() {
    return update.sources().length + 1;
  }

  @Override
  public int updates() {
    return 0;
  }

  @Override
  public String family() {
    return "trisolve-" + width + "/" + VectorPath.CHOSEN.bits();
  }

  @Override
  public void sample(Frame frame) {
    RawKernel.super.sample(frame);
    double[] coefficients = update.coefficients();
    int target = frame.input(frame.inputs() - 1);
    System.arraycopy(coefficients, 0, frame.memory(), target, coefficients.length);
  }

  @Override
  public boolean spoilsSample() {
    return true;
  }
}
