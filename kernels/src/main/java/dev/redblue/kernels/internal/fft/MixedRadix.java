package dev.redblue.kernels.internal.fft;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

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
    int most = Integer.numberOfTrailingZeros(butterflies.largestPowerOfTwo());
    // A stage's bits are shared out evenly. The largest comes first, where it has no twiddles.
    for (int left = Math.ceilDiv(twos, most), bits = twos; left > 0; left--) {
      radices.add(1 << Math.ceilDiv(bits, left));
      bits -= Math.ceilDiv(bits, left);
    }
    radices.addAll(Math.min(1, radices.size()), Primes.of(length >> twos));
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
      each +=
          stage.radix() % 2 == 0
              ? 5 * Integer.numberOfTrailingZeros(stage.radix())
              : 2 * stage.radix() + 10;
    }
    return each * length();
  }

  @Override
  public String method() {
    return Integer.bitCount(length()) == 1 ? "power2" : "mixed";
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
    int bottom = at + length() * row;
    int last = stages.length - 1;
    boolean gathers = last >= 0 && butterflies.reachesOutside(stages[0].radix());
    boolean scatters = last > 0 && butterflies.reachesOutside(stages[last].radix());
    if (source != null && !gathers) {
      butterflies.gather(memory, at, bottom, row, used, Stage.COPY, source, 0);
    }
    int chunk = 1;
    for (Stage stage : stages) {
      chunk = stage.length() <= CHUNK / row ? stage.length() : chunk;
    }
    for (int done = chunk; done <= length(); done += chunk) {
      int end = at + done * row;
      for (int i = 0; i < stages.length && done % stages[i].length() == 0; i++) {
        Stage stage = stages[i];
        int rows = Math.max(chunk, stage.length());
        int from = end - rows * row;
        if (i == 0 && source != null && gathers) {
          butterflies.gather(memory, from, end, row, used, stage, source, done - rows);
        } else if (i == last && target != null && scatters) {
          butterflies.scatter(memory, from, end, row, used, stage, target);
        } else {
          butterflies.merge(memory, from, end, row, used, stage, scratch);
        }
      }
    }
    if (target != null && !scatters) {
      butterflies.scatter(memory, at, bottom, row, used, Stage.COPY, target);
    }
  }

  /** Transforms whole rows in place. */
  void apply(double[] memory, int at, int row, int scratch) {
    apply(memory, at, row, row, scratch, null, null);
  }
}
