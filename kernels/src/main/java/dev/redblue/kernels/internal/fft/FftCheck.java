package dev.redblue.kernels.internal.fft;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE_UNALIGNED;

import java.lang.foreign.MemorySegment;
import java.util.SplittableRandom;

/**
 * Checks a spectrum against its signal in linear time.
 *
 * <p>With z = exp(i pi (2m + 1) / n), the definition of the transform and a geometric series give
 * sum X[k] z^k = sum x[j] (1 + i cot(pi (2m + 1 - 2j) / 2n)), on each axis. Every X[k] has a weight
 * of modulus 1 and every x[j] one of at least 1, so no single wrong element of either can hide.
 */
final class FftCheck {
  private static final int PROBES = 2;

  /** The allowed difference over the spectrum's 2-norm. Rounding leaves about 1e-15. */
  private static final double TOLERANCE = 1e-12;

  private static final int RUN = 1024;

  private FftCheck() {}

  static boolean agree(MemorySegment signal, MemorySegment spectrum, int rows, int columns) {
    SplittableRandom random = new SplittableRandom(columns);
    double tolerance = TOLERANCE * norm(spectrum);
    for (int probe = 0; probe < PROBES; probe++) {
      Axis down = new Axis(rows, random.nextInt(rows));
      Axis across = new Axis(columns, random.nextInt(columns));
      double[] left = weightedSum(spectrum, down, across, true);
      double[] right = weightedSum(signal, down, across, false);
      double difference = Math.hypot(left[0] - right[0], left[1] - right[1]);
      if (!(Double.isFinite(difference) && difference <= tolerance)) {
        return false;
      }
    }
    return true;
  }

  private static double norm(MemorySegment values) {
    long count = values.byteSize() / Double.BYTES;
    double largest = Double.MIN_NORMAL;
    for (long i = 0; i < count; i++) {
      largest = Math.max(largest, Math.abs(values.getAtIndex(JAVA_DOUBLE_UNALIGNED, i)));
    }
    double squares = 0;
    for (long i = 0; i < count; i++) {
      double scaled = values.getAtIndex(JAVA_DOUBLE_UNALIGNED, i) / largest;
      squares += scaled * scaled;
    }
    return largest * Math.sqrt(squares);
  }

  /** Sums in short runs, which keeps the sum's own rounding well below the tolerance. */
  private static double[] weightedSum(
      MemorySegment values, Axis down, Axis across, boolean spectrum) {
    double[] total = new double[2];
    double[] weight = new double[2];
    for (int row = 0; row < down.length; row++) {
      for (long start = 0; start < across.length; start += RUN) {
        double sumRe = 0;
        double sumIm = 0;
        for (long column = start; column < Math.min(across.length, start + RUN); column++) {
          long at = 2 * (row * across.length + column);
          double re = values.getAtIndex(JAVA_DOUBLE_UNALIGNED, at);
          double im = values.getAtIndex(JAVA_DOUBLE_UNALIGNED, at + 1);
          across.weigh(column, spectrum, weight);
          sumRe += re * weight[0] - im * weight[1];
          sumIm += re * weight[1] + im * weight[0];
        }
        down.weigh(row, spectrum, weight);
        total[0] += sumRe * weight[0] - sumIm * weight[1];
        total[1] += sumRe * weight[1] + sumIm * weight[0];
      }
    }
    return total;
  }

  /** The weights along one axis. Angles are whole numbers of steps of pi / 2n. */
  private static final class Axis {
    private final long length;
    private final long odd;
    private final double[] nearCos = new double[RUN];
    private final double[] nearSin = new double[RUN];
    private final double[] farCos;
    private final double[] farSin;

    Axis(int length, int m) {
      this.length = length;
      odd = 2L * m + 1;
      farCos = new double[(int) (4 * this.length / RUN) + 1];
      farSin = new double[farCos.length];
      tabulate(nearCos, nearSin, 1);
      tabulate(farCos, farSin, RUN);
    }

    private void tabulate(double[] cos, double[] sin, long stride) {
      for (int i = 0; i < cos.length; i++) {
        cos[i] = Math.cos(Math.PI * (i * stride) / (2 * length));
        sin[i] = Math.sin(Math.PI * (i * stride) / (2 * length));
      }
    }

    void weigh(long index, boolean spectrum, double[] weight) {
      if (spectrum) {
        turn(2 * (odd * index % (2 * length)), weight);
        return;
      }
      // The cotangent's period is 2n steps; the angle nearest zero keeps a small sine accurate.
      long steps = odd - 2 * index;
      steps += steps > length ? -2 * length : steps < -length ? 2 * length : 0;
      turn(Math.abs(steps), weight);
      weight[1] = Long.signum(steps) * weight[0] / weight[1];
      weight[0] = 1;
    }

    private void turn(long steps, double[] cosAndSin) {
      int far = (int) (steps / RUN);
      int near = (int) (steps % RUN);
      cosAndSin[0] = farCos[far] * nearCos[near] - farSin[far] * nearSin[near];
      cosAndSin[1] = farSin[far] * nearCos[near] + farCos[far] * nearSin[near];
    }
  }
}
