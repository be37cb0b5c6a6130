package dev.redblue.kernels.internal.layout;

import static dev.redblue.kernels.internal.Shuffles.EVEN;
import static dev.redblue.kernels.internal.Shuffles.EVENS;
import static dev.redblue.kernels.internal.Shuffles.HIGH;
import static dev.redblue.kernels.internal.Shuffles.HIGHS;
import static dev.redblue.kernels.internal.Shuffles.LOW;
import static dev.redblue.kernels.internal.Shuffles.LOWS;
import static dev.redblue.kernels.internal.Shuffles.ODD;
import static dev.redblue.kernels.internal.Shuffles.ODDS;
import static dev.redblue.kernels.internal.Shuffles.ODD_LANES;
import static dev.redblue.kernels.internal.Shuffles.UPPER_HALF;
import static dev.redblue.kernels.internal.Vectors.FLOATS;
import static dev.redblue.kernels.internal.Vectors.SPECIES;
import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorOperators;

/** The vector twin of {@link Copier}. Edges that fill no vector are left to that. */
final class VectorCopier extends Copier {
  private static final int N = SPECIES.length();

  /** From so many doubles on, a bulk copy wins back its call. */
  private static final int LONG_ROW = 256;

  private static final long LOW_FLOAT = 0xFFFFFFFFL;

  private VectorCopier() {}

  /** Returns the superclass, so that verifying a caller does not load the Vector API. */
  static Copier create() {
    return new VectorCopier();
  }

  @Override
  public void copy(
      double[] from, int at, int stride, double[] to, int toAt, int toStride, int rows, int count) {
    if (count >= LONG_ROW || count < N) {
      super.copy(from, at, stride, to, toAt, toStride, rows, count);
      return;
    }
    for (int row = 0; row < rows; row++) {
      int source = at + row * stride;
      int target = toAt + row * toStride;
      for (int i = 0; i < count - N; i += N) {
        fromArray(SPECIES, from, source + i).intoArray(to, target + i);
      }
      // The last vector may overlap the one before.
      fromArray(SPECIES, from, source + count - N).intoArray(to, target + count - N);
    }
  }

  @Override
  int copyFloats(
      float[] floats,
      int start,
      int step,
      double[] memory,
      int at,
      int stride,
      int rows,
      int count,
      boolean reads) {
    if (count < N) {
      return 0;
    }
    for (int row = 0; row < rows; row++) {
      if (reads) {
        readFloats(floats, start + row * step, memory, at + row * stride, count);
      } else {
        writeFloats(memory, at + row * stride, floats, start + row * step, count);
      }
    }
    return count;
  }

  private static void readFloats(float[] from, int at, double[] to, int toAt, int count) {
    int last = count - N;
    for (int i = 0; i < last; i += N) {
      FloatVector.fromArray(FLOATS, from, at + 2 * i)
          .reinterpretAsDoubles()
          .intoArray(to, toAt + i);
    }
    FloatVector.fromArray(FLOATS, from, at + 2 * last)
        .reinterpretAsDoubles()
        .intoArray(to, toAt + last);
  }

  private static void writeFloats(double[] from, int at, float[] to, int toAt, int count) {
    int last = count - N;
    for (int i = 0; i < last; i += N) {
      fromArray(SPECIES, from, at + i).reinterpretAsFloats().intoArray(to, toAt + 2 * i);
    }
    fromArray(SPECIES, from, at + last).reinterpretAsFloats().intoArray(to, toAt + 2 * last);
  }

  @Override
  public void transpose(
      double[] from, int at, int stride, double[] to, int toAt, int toStride, int rows, int count) {
    int wholeRows = N == 2 ? 0 : rows & -N;
    int whole = count & -N;
    for (int row = 0; row < wholeRows; row += N) {
      transposeSquares(
          from,
          at + row * stride,
          stride,
          2 * stride,
          N,
          to,
          toAt + row,
          toStride,
          2 * toStride,
          N * toStride,
          whole / N);
    }
    if (whole < count) {
      int edge = toAt + whole * toStride;
      super.transpose(from, at + whole, stride, to, edge, toStride, wholeRows, count - whole);
    }
    if (wholeRows < rows) {
      int edge = at + wholeRows * stride;
      super.transpose(from, edge, stride, to, toAt + wholeRows, toStride, rows - wholeRows, count);
    }
  }

  @Override
  void transposeSquares(
      double[] from,
      int at,
      int stride,
      int pair,
      int step,
      double[] to,
      int toAt,
      int toStride,
      int toPair,
      int toStep,
      int squares) {
    if (N == 8) {
      transposeEights(from, at, stride, pair, step, to, toAt, toStride, toPair, toStep, squares);
    } else if (N == 4) {
      transposeFours(from, at, stride, pair, step, to, toAt, toStride, toPair, toStep, squares);
    } else {
      super.transposeSquares(
          from, at, stride, pair, step, to, toAt, toStride, toPair, toStep, squares);
    }
  }

  /** Parting even and odd lanes trades a bit of the row for one of the lane; thrice transposes. */
  private static void transposeEights(
      double[] from,
      int at,
      int stride,
      int pair,
      int step,
      double[] to,
      int toAt,
      int toStride,
      int toPair,
      int toStep,
      int squares) {
    DoubleVector evens = EVENS.abs();
    DoubleVector odds = ODDS.abs();
    for (int square = 0, i = at, j = toAt; square < squares; square++, i += step, j += toStep) {
      DoubleVector a = fromArray(SPECIES, from, i);
      DoubleVector b = fromArray(SPECIES, from, i + stride);
      DoubleVector c = fromArray(SPECIES, from, i + pair);
      DoubleVector d = fromArray(SPECIES, from, i + pair + stride);
      DoubleVector e = fromArray(SPECIES, from, i + 2 * pair);
      DoubleVector f = fromArray(SPECIES, from, i + 2 * pair + stride);
      DoubleVector g = fromArray(SPECIES, from, i + 3 * pair);
      DoubleVector h = fromArray(SPECIES, from, i + 3 * pair + stride);
      DoubleVector ab0 = evens.selectFrom(a, b);
      DoubleVector cd0 = evens.selectFrom(c, d);
      DoubleVector ef0 = evens.selectFrom(e, f);
      DoubleVector gh0 = evens.selectFrom(g, h);
      DoubleVector ab1 = odds.selectFrom(a, b);
      DoubleVector cd1 = odds.selectFrom(c, d);
      DoubleVector ef1 = odds.selectFrom(e, f);
      DoubleVector gh1 = odds.selectFrom(g, h);
      a = evens.selectFrom(ab0, cd0);
      e = evens.selectFrom(ef0, gh0);
      b = evens.selectFrom(ab1, cd1);
      f = evens.selectFrom(ef1, gh1);
      c = odds.selectFrom(ab0, cd0);
      g = odds.selectFrom(ef0, gh0);
      d = odds.selectFrom(ab1, cd1);
      h = odds.selectFrom(ef1, gh1);
      evens.selectFrom(a, e).intoArray(to, j);
      evens.selectFrom(b, f).intoArray(to, j + toStride);
      evens.selectFrom(c, g).intoArray(to, j + toPair);
      evens.selectFrom(d, h).intoArray(to, j + toPair + toStride);
      odds.selectFrom(a, e).intoArray(to, j + 2 * toPair);
      odds.selectFrom(b, f).intoArray(to, j + 2 * toPair + toStride);
      odds.selectFrom(c, g).intoArray(to, j + 3 * toPair);
      odds.selectFrom(d, h).intoArray(to, j + 3 * toPair + toStride);
    }
  }

  private static void transposeFours(
      double[] from,
      int at,
      int stride,
      int pair,
      int step,
      double[] to,
      int toAt,
      int toStride,
      int toPair,
      int toStep,
      int squares) {
    for (int square = 0, i = at, j = toAt; square < squares; square++, i += step, j += toStep) {
      DoubleVector a = fromArray(SPECIES, from, i);
      DoubleVector b = fromArray(SPECIES, from, i + stride);
      DoubleVector c = fromArray(SPECIES, from, i + pair);
      DoubleVector d = fromArray(SPECIES, from, i + pair + stride);
      DoubleVector ab0 = a.rearrange(EVEN).blend(b.rearrange(EVEN), UPPER_HALF);
      DoubleVector cd0 = c.rearrange(EVEN).blend(d.rearrange(EVEN), UPPER_HALF);
      DoubleVector ab1 = a.rearrange(ODD).blend(b.rearrange(ODD), UPPER_HALF);
      DoubleVector cd1 = c.rearrange(ODD).blend(d.rearrange(ODD), UPPER_HALF);
      ab0.rearrange(EVEN).blend(cd0.rearrange(EVEN), UPPER_HALF).intoArray(to, j);
      ab1.rearrange(EVEN).blend(cd1.rearrange(EVEN), UPPER_HALF).intoArray(to, j + toStride);
      ab0.rearrange(ODD).blend(cd0.rearrange(ODD), UPPER_HALF).intoArray(to, j + toPair);
      ab1.rearrange(ODD).blend(cd1.rearrange(ODD), UPPER_HALF).intoArray(to, j + toPair + toStride);
    }
  }

  @Override
  public void split(double[] from, int at, double[] to, int toAt, int length) {
    if (N == 2) {
      super.split(from, at, to, toAt, length);
      return;
    }
    DoubleVector evens = EVENS.abs();
    DoubleVector odds = ODDS.abs();
    for (int i = 0; i < length; i += 2 * N) {
      DoubleVector first = fromArray(SPECIES, from, at + i);
      DoubleVector second = fromArray(SPECIES, from, at + i + N);
      if (N == 8) {
        evens.selectFrom(first, second).intoArray(to, toAt + i);
        odds.selectFrom(first, second).intoArray(to, toAt + i + N);
      } else {
        first.rearrange(EVEN).blend(second.rearrange(EVEN), UPPER_HALF).intoArray(to, toAt + i);
        first.rearrange(ODD).blend(second.rearrange(ODD), UPPER_HALF).intoArray(to, toAt + i + N);
      }
    }
  }

  @Override
  public void join(double[] from, int at, double[] to, int toAt, int length) {
    if (N == 2) {
      super.join(from, at, to, toAt, length);
      return;
    }
    DoubleVector lows = LOWS.abs();
    DoubleVector highs = HIGHS.abs();
    for (int i = 0; i < length; i += 2 * N) {
      DoubleVector re = fromArray(SPECIES, from, at + i);
      DoubleVector im = fromArray(SPECIES, from, at + i + N);
      if (N == 8) {
        lows.selectFrom(re, im).intoArray(to, toAt + i);
        highs.selectFrom(re, im).intoArray(to, toAt + i + N);
      } else {
        re.rearrange(LOW).blend(im.rearrange(LOW), ODD_LANES).intoArray(to, toAt + i);
        re.rearrange(HIGH).blend(im.rearrange(HIGH), ODD_LANES).intoArray(to, toAt + i + N);
      }
    }
  }

  @Override
  public void weave(double[] from, int even, int odd, double[] to, int toAt) {
    for (int i = 0; i < PairedPanels.WIDTH / 2; i += N) {
      LongVector first = fromArray(SPECIES, from, even + i).reinterpretAsLongs();
      LongVector second = fromArray(SPECIES, from, odd + i).reinterpretAsLongs();
      first
          .and(LOW_FLOAT)
          .or(second.and(~LOW_FLOAT))
          .reinterpretAsDoubles()
          .intoArray(to, toAt + 2 * i);
      first
          .lanewise(VectorOperators.LSHR, Float.SIZE)
          .or(second.lanewise(VectorOperators.LSHL, Float.SIZE))
          .reinterpretAsDoubles()
          .intoArray(to, toAt + 2 * i + N);
    }
  }
}
