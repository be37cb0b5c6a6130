package dev.redblue.kernels.internal.fft;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Bluestein's method within a block, eight lines at a time, for a side with a large prime. */
final class ChirpLine implements LineTransform {
  private static final int STRIP = Butterflies.WIDEST_CELL;

  private final int length;
  private final Chirp chirp;
  private final MixedRadix convolution;

  ChirpLine(int length) {
    this.length = length;
    chirp = Chirp.of(length, false);
    convolution = new MixedRadix(Chirp.padded(length), Butterflies.CHOSEN);
  }

  static long scratch(int length) {
    int padded = Chirp.padded(Math.min(length, Chirp.LONGEST));
    return 2L * padded * STRIP + MixedRadix.scratch(padded);
  }

  @Override
  public int length() {
    return length;
  }

  @Override
  public int position(int index) {
    return index;
  }

  @Override
  public double flops() {
    return 2 * convolution.flops() + 12.0 * (length + convolution.length());
  }

  @Override
  public String method() {
    return "chirp";
  }

  @Override
  public void apply(
      double[] memory,
      int at,
      int row,
      int used,
      int scratch,
      @Nullable Rows source,
      @Nullable Rows target) {
    int bottom = at + length * row;
    if (source != null) {
      Butterflies.CHOSEN.gather(memory, at, bottom, row, used, Stage.COPY, source, 0);
    }
    convolve(memory, at, row, used, scratch);
    if (target != null) {
      Butterflies.CHOSEN.scatter(memory, at, bottom, row, used, Stage.COPY, target);
    }
  }

  private void convolve(double[] memory, int at, int row, int used, int scratch) {
    int padded = convolution.length();
    int second = scratch + padded * STRIP;
    int spare = second + padded * STRIP;
    for (int strip = at; strip < at + used; strip += STRIP) {
      Arrays.fill(memory, scratch, second, 0);
      for (int i = 0; i < length; i++) {
        int target = scratch + convolution.position(i) * STRIP;
        scale(memory, strip + i * row, target, chirp.factors(), i, 1);
      }
      convolution.apply(memory, scratch, STRIP, spare);
      for (int i = 0; i < padded; i++) {
        int target = second + convolution.position(i) * STRIP;
        scale(memory, scratch + i * STRIP, target, chirp.filter(), i, 1.0 / padded);
      }
      // A forward transform read backwards is the inverse.
      convolution.apply(memory, second, STRIP, spare);
      for (int i = 0; i < length; i++) {
        int source = second + (i == 0 ? 0 : padded - i) * STRIP;
        scale(memory, source, strip + i * row, chirp.factors(), i, 1);
      }
    }
  }

  private static void scale(
      double[] memory, int source, int target, double[] factors, int index, double weight) {
    Butterflies.CHOSEN.scale(
        memory,
        source,
        target,
        STRIP,
        weight * factors[2 * index],
        weight * factors[2 * index + 1]);
  }
}
