package dev.redblue.kernels.internal.fft;

import dev.redblue.kernels.internal.Residuals;
import dev.redblue.kernels.internal.ScaledSum;
import dev.redblue.kernels.support.Rescaling;
import dev.redblue.kernels.support.Verdict;
import dev.redblue.runtime.support.Paging;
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

  /** The allowed difference over the 2-norms of both sides. Rounding leaves about 1e-15. */
  private static final double ROUNDING = 5e-13;

  /** The least doubles that are allowed besides, for each element. Underflow leaves a few. */
  private static final double UNDERFLOW = 64;

  private static final int RUN = 1024;

  private FftCheck() {}

  static Verdict verdict(FftWorkload fft, MemorySegment operand, MemorySegment result) {
    double elements = (double) fft.rows() * fft.columns();
    Side given = Side.of(operand, fft.inverse());
    Side found = Side.of(result, !fft.inverse());
    Residuals residuals = new Residuals();
    if (!Double.isFinite(found.norm)) {
      // No sum in a transform exceeds the operand's 1-norm.
      ScaledSum bound = new ScaledSum(0, given.oneNorm(), given.exponent);
      residuals.notFinite(bound.over(fft.inverse() ? elements : 1));
      return residuals.verdict();
    }
    SplittableRandom random = new SplittableRandom(fft.columns());
    for (int probe = 0; probe < PROBES; probe++) {
      Axis down = new Axis(fft.rows(), random.nextInt(fft.rows()));
      Axis across = new Axis(fft.columns(), random.nextInt(fft.columns()));
      double[] left = weightedSum(given, down, across);
      double[] right = weightedSum(found, down, across);
      for (int part = 0; part < 2; part++) {
        residuals.compare(
            new ScaledSum(left[part], given.norm, given.exponent),
            new ScaledSum(right[part], found.norm, found.exponent),
            ROUNDING,
            UNDERFLOW * elements);
      }
    }
    return residuals.verdict();
  }

  /**
   * A signal or a spectrum, read in units of two to an exponent that brings its largest part near
   * 1.
   *
   * @param norm the spectrum's 2-norm, which Parseval's theorem gives for a signal too
   */
  private record Side(MemorySegment values, boolean spectrum, int exponent, double norm) {
    static Side of(MemorySegment values, boolean spectrum) {
      int exponent = Math.getExponent(Rescaling.largest(values));
      double scale = Math.scalb(1.0, -exponent);
      long count = values.byteSize() / Double.BYTES;
      double squares = 0;
      for (long i = 0; i < count; i++) {
        double scaled = scale * Paging.get(values, i);
        squares += scaled * scaled;
      }
      return new Side(
          values, spectrum, exponent, Math.sqrt(squares * (spectrum ? 1 : count / 2.0)));
    }

    double oneNorm() {
      double scale = Math.scalb(1.0, -exponent);
      double sum = 0;
      for (long i = 0; i < values.byteSize() / Double.BYTES; i++) {
        sum += Math.abs(scale * Paging.get(values, i));
      }
      return sum;
    }
  }

  /** Sums in short runs, which keeps the sum's own rounding well below the tolerance. */
  private static double[] weightedSum(Side side, Axis down, Axis across) {
    double scale = Math.scalb(1.0, -side.exponent);
    double[] total = new double[2];
    double[] weight = new double[2];
    for (int row = 0; row < down.length; row++) {
      for (long start = 0; start < across.length; start += RUN) {
        double sumRe = 0;
        double sumIm = 0;
        for (long column = start; column < Math.min(across.length, start + RUN); column++) {
          long at = 2 * (row * across.length + column);
          double re = scale * Paging.get(side.values, at);
          double im = scale * Paging.get(side.values, at + 1);
          across.weigh(column, side.spectrum, weight);
          sumRe += re * weight[0] - im * weight[1];
          sumIm += re * weight[1] + im * weight[0];
        }
        down.weigh(row, side.spectrum, weight);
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
