package dev.redblue.kernels.internal.fft;

import java.util.ArrayList;
import java.util.List;

/** Cooley and Tukey's transform by decimation in time, depth first so that it stays in cache. */
final class MixedRadix implements LineTransform {
  /** The doubles that go through their stages together: 32 KiB, a level-1 cache. */
  private static final int CHUNK = 4096;

  private final Butterflies butterflies;
  private final Stage[] stages;
  private final int[] positions;

  MixedRadix(int length, Butterflies butterflies) {
    this.butterflies = butterflies;
    List<Integer> radices = new ArrayList<>();
    int twos = Integer.numberOfTrailingZeros(length);
    if (twos % 2 == 1) {
      radices.add(2);
    }
    radices.addAll(Primes.of(length >> twos));
    for (int i = 0; i < twos / 2; i++) {
      radices.add(4);
    }
    stages = new Stage[radices.size()];
    positions = new int[length];
    for (int i = 0, span = 1; i < stages.length; span *= radices.get(i++)) {
      int radix = radices.get(i);
      stages[i] = Stage.of(radix, span);
      for (int index = radix * span - 1; index >= 0; index--) {
        positions[index] = index % radix * span + positions[index / radix];
      }
    }
  }

  static int scratch(int length) {
    int largest = length == 1 ? 1 : Primes.of(length).getFirst();
    return largest > 2 ? largest * Butterflies.WIDEST_CELL : 0;
  }

  @Override
  public int length() {
    return positions.length;
  }

  @Override
  public int position(int index) {
    return positions[index];
  }

  @Override
  public double flops() {
    double each = 0;
    for (Stage stage : stages) {
      each += stage.radix() % 2 == 0 ? 2.5 * stage.radix() : 2 * stage.radix() + 10;
    }
    return each * length();
  }

  @Override
  public String method() {
    return Integer.bitCount(length()) == 1 ? "radix4" : "mixed";
  }

  @Override
  public void apply(double[] memory, int at, int row, int scratch) {
    int chunk = 1;
    for (Stage stage : stages) {
      chunk = stage.length() <= CHUNK / row ? stage.length() : chunk;
    }
    for (int done = chunk; done <= length(); done += chunk) {
      int end = at + done * row;
      for (int i = 0; i < stages.length && done % stages[i].length() == 0; i++) {
        Stage stage = stages[i];
        int from = end - Math.max(chunk, stage.length()) * row;
        switch (stage.radix()) {
          case 2 -> butterflies.radix2(memory, from, end, row, stage);
          case 4 -> butterflies.radix4(memory, from, end, row, stage);
          default -> butterflies.radixOdd(memory, from, end, row, stage, scratch);
        }
      }
    }
  }
}
