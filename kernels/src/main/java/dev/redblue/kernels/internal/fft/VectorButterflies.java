package dev.redblue.kernels.internal.fft;

import static dev.redblue.kernels.internal.Vectors.FUSED;
import static dev.redblue.kernels.internal.Vectors.LANES;
import static dev.redblue.kernels.internal.Vectors.SPECIES;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import dev.redblue.kernels.internal.Vectors;
import dev.redblue.kernels.internal.fft.Codelets.Role;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorShuffle;

/**
 * The inner loops on vectors of the chosen width. No vector passes to another method, since it is
 * boxed whenever the compiler declines to inline.
 */
final class VectorButterflies implements Butterflies {
  private static final int CELL = 2 * LANES;
  private static final VectorShuffle<Double> REVERSED =
      VectorShuffle.fromOp(SPECIES, lane -> LANES - 1 - lane);

  private VectorButterflies() {}

  /** Returns the interface, so that verifying a caller does not load the Vector API. */
  static Butterflies create() {
    return new VectorButterflies();
  }

  @Override
  public int largestPowerOfTwo() {
    // Eight rows and their factors take 32 registers, which x86 has only with AVX-512.
    return Vectors.isX86Below(512) ? 4 : 8;
  }

  @Override
  public boolean reachesOutside(int radix) {
    return radix <= Codelets.LARGEST;
  }

  @Override
  public void gather(
      double[] m, int from, int to, int row, int used, Stage stage, Rows source, int firstRow) {
    Codelets.of(stage, source.factor == 1 ? Role.READS : Role.READS_SCALED, source.arrangement)
        .apply(m, from, to, row, used, 1, stage.twiddles(), source, firstRow);
  }

  @Override
  public void scatter(double[] m, int from, int to, int row, int used, Stage stage, Rows target) {
    Codelets.of(stage, Role.WRITES, target.arrangement)
        .apply(m, from, to, row, used, stage.span(), stage.twiddles(), target, 0);
  }

  @Override
  public void merge(double[] m, int from, int to, int row, int used, Stage stage, int scratch) {
    int radix = stage.radix();
    if (radix <= Codelets.LARGEST) {
      Codelets.of(stage, Role.IN_PLACE, Rows.Arrangement.CELLS)
          .apply(m, from, to, row, used, stage.span(), stage.twiddles(), null, 0);
      return;
    }
    int gap = stage.span() * row;
    double[] w = stage.twiddles();
    for (int group = from; group < to; group += radix * gap) {
      for (int start = group, t = 0; t < w.length; start += row, t += 2 * (radix - 1)) {
        for (int a = start; a < start + used; a += CELL) {
          foldInputs(m, a, gap, radix, w, t, scratch);
          for (int k = 1; 2 * k < radix; k++) {
            mirroredOutputs(m, scratch, stage, k, a + k * gap, a + (radix - k) * gap);
          }
        }
      }
    }
  }

  /**
   * Writes output 0, and leaves in the scratch input 0 and then the sum and the difference of each
   * twiddled input j and its mirror, radix - j.
   */
  private static void foldInputs(
      double[] m, int a, int gap, int radix, double[] w, int t, int scratch) {
    DoubleVector totalRe = fromArray(SPECIES, m, a);
    DoubleVector totalIm = fromArray(SPECIES, m, a + LANES);
    totalRe.intoArray(m, scratch);
    totalIm.intoArray(m, scratch + LANES);
    for (int j = 1, at = scratch + CELL; 2 * j < radix; j++, at += 2 * CELL) {
      DoubleVector re = fromArray(SPECIES, m, a + j * gap);
      DoubleVector im = fromArray(SPECIES, m, a + j * gap + LANES);
      DoubleVector wr = broadcast(SPECIES, w[t + 2 * j - 2]);
      DoubleVector wi = broadcast(SPECIES, w[t + 2 * j - 1]);
      DoubleVector lowRe = re.mul(wr).sub(im.mul(wi));
      DoubleVector lowIm = FUSED ? re.fma(wi, im.mul(wr)) : re.mul(wi).add(im.mul(wr));
      int mirror = radix - j;
      re = fromArray(SPECIES, m, a + mirror * gap);
      im = fromArray(SPECIES, m, a + mirror * gap + LANES);
      wr = broadcast(SPECIES, w[t + 2 * mirror - 2]);
      wi = broadcast(SPECIES, w[t + 2 * mirror - 1]);
      DoubleVector highRe = re.mul(wr).sub(im.mul(wi));
      DoubleVector highIm = FUSED ? re.fma(wi, im.mul(wr)) : re.mul(wi).add(im.mul(wr));
      re = lowRe.add(highRe);
      im = lowIm.add(highIm);
      re.intoArray(m, at);
      im.intoArray(m, at + LANES);
      lowRe.sub(highRe).intoArray(m, at + CELL);
      lowIm.sub(highIm).intoArray(m, at + CELL + LANES);
      totalRe = totalRe.add(re);
      totalIm = totalIm.add(im);
    }
    totalRe.intoArray(m, a);
    totalIm.intoArray(m, a + LANES);
  }

  private static void mirroredOutputs(
      double[] m, int folded, Stage stage, int k, int target, int mirror) {
    int radix = stage.radix();
    double[] roots = stage.roots();
    DoubleVector evenRe = fromArray(SPECIES, m, folded);
    DoubleVector evenIm = fromArray(SPECIES, m, folded + LANES);
    DoubleVector oddRe = broadcast(SPECIES, 0.0);
    DoubleVector oddIm = oddRe;
    for (int j = 1, power = k, at = folded + CELL; 2 * j < radix; j++, at += 2 * CELL) {
      DoubleVector cos = broadcast(SPECIES, roots[2 * power]);
      DoubleVector sin = broadcast(SPECIES, roots[2 * power + 1]);
      evenRe =
          FUSED
              ? fromArray(SPECIES, m, at).fma(cos, evenRe)
              : fromArray(SPECIES, m, at).mul(cos).add(evenRe);
      evenIm =
          FUSED
              ? fromArray(SPECIES, m, at + LANES).fma(cos, evenIm)
              : fromArray(SPECIES, m, at + LANES).mul(cos).add(evenIm);
      oddRe =
          FUSED
              ? fromArray(SPECIES, m, at + CELL).fma(sin, oddRe)
              : fromArray(SPECIES, m, at + CELL).mul(sin).add(oddRe);
      oddIm =
          FUSED
              ? fromArray(SPECIES, m, at + CELL + LANES).fma(sin, oddIm)
              : fromArray(SPECIES, m, at + CELL + LANES).mul(sin).add(oddIm);
      power += power + k < radix ? k : k - radix;
    }
    evenRe.sub(oddIm).intoArray(m, target);
    evenIm.add(oddRe).intoArray(m, target + LANES);
    evenRe.add(oddIm).intoArray(m, mirror);
    evenIm.sub(oddRe).intoArray(m, mirror + LANES);
  }

  @Override
  public void multiply(
      double[] m, int first, int second, double[] table, int third, int target, int row) {
    for (int i = 0; i < row; i += CELL) {
      DoubleVector re = fromArray(SPECIES, m, second + i);
      DoubleVector im = fromArray(SPECIES, m, second + i + LANES);
      DoubleVector otherRe = fromArray(SPECIES, table, third + i);
      DoubleVector otherIm = fromArray(SPECIES, table, third + i + LANES);
      DoubleVector wr = re.mul(otherRe).sub(im.mul(otherIm));
      DoubleVector wi =
          FUSED ? re.fma(otherIm, im.mul(otherRe)) : re.mul(otherIm).add(im.mul(otherRe));
      re = fromArray(SPECIES, m, first + i);
      im = fromArray(SPECIES, m, first + i + LANES);
      re.mul(wr).sub(im.mul(wi)).intoArray(m, target + i);
      (FUSED ? re.fma(wi, im.mul(wr)) : re.mul(wi).add(im.mul(wr)))
          .intoArray(m, target + i + LANES);
    }
  }

  @Override
  public void scale(double[] m, int source, int target, int row, double factorRe, double factorIm) {
    DoubleVector wr = broadcast(SPECIES, factorRe);
    DoubleVector wi = broadcast(SPECIES, factorIm);
    for (int i = 0; i < row; i += CELL) {
      DoubleVector re = fromArray(SPECIES, m, source + i);
      DoubleVector im = fromArray(SPECIES, m, source + i + LANES);
      re.mul(wr).sub(im.mul(wi)).intoArray(m, target + i);
      (FUSED ? re.fma(wi, im.mul(wr)) : re.mul(wi).add(im.mul(wr)))
          .intoArray(m, target + i + LANES);
    }
  }

  @Override
  public void copy(double[] m, int source, int target, int row, double reFactor, double imFactor) {
    DoubleVector onRe = broadcast(SPECIES, reFactor);
    DoubleVector onIm = broadcast(SPECIES, imFactor);
    for (int i = 0; i < row; i += CELL) {
      fromArray(SPECIES, m, source + i).mul(onRe).intoArray(m, target + i);
      fromArray(SPECIES, m, source + i + LANES).mul(onIm).intoArray(m, target + i + LANES);
    }
  }

  @Override
  public void mirror(double[] m, int source, int target, int row) {
    for (int i = 0, from = source + row - CELL; i < row; i += CELL, from -= CELL) {
      if (LANES > 2) {
        fromArray(SPECIES, m, from).rearrange(REVERSED).intoArray(m, target + i);
        fromArray(SPECIES, m, from + LANES)
            .rearrange(REVERSED)
            .neg()
            .intoArray(m, target + i + LANES);
      } else {
        // HotSpot has no instruction for shuffling two lanes on x86.
        for (int j = 0; j < CELL; j++) {
          m[target + i + j] = j < LANES ? m[from + (j ^ 1)] : -m[from + (j ^ 1)];
        }
      }
    }
  }

  @Override
  public void unzip(double[] m, int source, int re, int im, int width) {
    for (int i = 0; i < width; i += LANES) {
      fromArray(SPECIES, m, source + 2 * i).intoArray(m, re + i);
      fromArray(SPECIES, m, source + 2 * i + LANES).intoArray(m, im + i);
    }
  }

  @Override
  public void tangle(
      double[] m, int a, int b, int toA, int toB, int row, double factor, double wRe, double wIm) {
    DoubleVector scale = broadcast(SPECIES, factor);
    DoubleVector wr = broadcast(SPECIES, wRe);
    DoubleVector wi = broadcast(SPECIES, wIm);
    for (int i = 0; i < row; i += CELL) {
      DoubleVector ar = fromArray(SPECIES, m, a + i).mul(scale);
      DoubleVector ai = fromArray(SPECIES, m, a + i + LANES).mul(scale);
      DoubleVector br = fromArray(SPECIES, m, b + i).mul(scale);
      DoubleVector bi = fromArray(SPECIES, m, b + i + LANES).mul(scale);
      DoubleVector sumRe = ar.add(br);
      DoubleVector sumIm = ai.sub(bi);
      DoubleVector re = ar.sub(br);
      DoubleVector im = ai.add(bi);
      DoubleVector turnedRe = re.mul(wr).sub(im.mul(wi));
      DoubleVector turnedIm = FUSED ? re.fma(wi, im.mul(wr)) : re.mul(wi).add(im.mul(wr));
      sumRe.add(turnedRe).intoArray(m, toA + i);
      sumIm.add(turnedIm).intoArray(m, toA + i + LANES);
      sumRe.sub(turnedRe).intoArray(m, toB + i);
      turnedIm.sub(sumIm).intoArray(m, toB + i + LANES);
    }
  }
}
