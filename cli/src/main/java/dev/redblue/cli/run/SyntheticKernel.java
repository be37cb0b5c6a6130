package dev.redblue.cli.run;

import dev.redblue.runtime.Frame;
import dev.redblue.runtime.RawKernel;

/**
 * The kernel of a graph that has only weights. It hashes every element of every input, stirs the
 * hash so many times, and spreads it over the output, so a value out of place changes every value
 * after it. No step can start before the last has ended, so none can be optimised away.
 *
 * @param node what sets this node's value apart from that of another with the same inputs
 * @param steps how often to stir
 */
record SyntheticKernel(int node, long steps) implements RawKernel {
  private static final long ODD = 0x9E3779B97F4A7C15L;
  private static final long ONE = Double.doubleToRawLongBits(1);
  private static final int SIGN_AND_EXPONENT = 12;

  @Override
  public void compute(Frame frame) {
    long hash = start();
    for (int i = 0; i < frame.inputs(); i++) {
      hash = absorb(hash, digest(frame.memory(), frame.input(i), frame.inputLength(i)));
    }
    finish(hash, frame.memory(), frame.output(), frame.outputLength());
  }

  @Override
  public String family() {
    return "synthetic";
  }

  long start() {
    return stir(node + 1L);
  }

  static long absorb(long hash, long digest) {
    return stir(hash + digest);
  }

  /** The sum of running sums makes the order of the elements count. */
  static long digest(double[] memory, int offset, int length) {
    long sum = 0;
    long sumOfSums = 0;
    for (int i = 0; i < length; i++) {
      sum += Double.doubleToRawLongBits(memory[offset + i]);
      sumOfSums += sum;
    }
    return stir(sum) + sumOfSums;
  }

  /** Writes numbers from 1 to 2, which any file format keeps. */
  void finish(long hash, double[] memory, int offset, int length) {
    long state = hash;
    for (long step = 0; step < steps; step++) {
      state = stir(state);
    }
    long stride = stir(state) | 1;
    for (int i = 0; i < length; i++) {
      memory[offset + i] = Double.longBitsToDouble(ONE | (state >>> SIGN_AND_EXPONENT));
      state += stride;
    }
  }

  /** One to one, so no difference is ever lost. */
  private static long stir(long state) {
    return (state ^ (state >>> Integer.SIZE)) * ODD;
  }
}
