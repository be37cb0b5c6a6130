package dev.redblue.kernels.internal.layout;

import static dev.redblue.kernels.internal.Vectors.SPECIES;
import static jdk.incubator.vector.DoubleVector.fromArray;

import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;

/** The vector twin of {@link Copier}. Edges that fill no vector are left to that. */
final class VectorCopier extends Copier {
  private static final int N = SPECIES.length();

  private static final VectorSpecies<Float> FLOATS = SPECIES.withLanes(float.class);

  /** From so many doubles on, a bulk copy wins back its call. */
  private static final int LONG_ROW = 256;

  // Selecting from two vectors at once is an instruction only with AVX-512, and is boxed elsewhere,
  // where each is shuffled and the two are blended. HotSpot cannot shuffle two lanes on x86.
  private static final DoubleVector EVENS = lanes(lane -> 2 * lane);
  private static final DoubleVector ODDS = lanes(lane -> 2 * lane + 1);
  private static final DoubleVector LOWS = lanes(lane -> lane / 2 + lane % 2 * N);
  private static final DoubleVector HIGHS = lanes(lane -> (lane + N) / 2 + lane % 2 * N);
  private static final VectorShuffle<Double> EVEN = shuffle(lane -> 2 * lane % N);
  private static final VectorShuffle<Double> ODD = shuffle(lane -> (2 * lane + 1) % N);
  private static final VectorShuffle<Double> LOW = shuffle(lane -> lane / 2);
  private static final VectorShuffle<Double> HIGH = shuffle(lane -> (lane + N) / 2);
  private static final VectorMask<Double> UPPER_HALF = VectorMask.fromLong(SPECIES, -1L << (N / 2));
  private static final VectorMask<Double> ODD_LANES = VectorMask.fromLong(SPECIES, 0b10101010);
  private static final long LOW_FLOAT = 0xFFFFFFFFL;

  private VectorCopier() {}

  /** Returns the superclass, so that verifying a caller does not load the Vector API. */
  static Copier create() {
    return new VectorCopier();
  }

  private static DoubleVector lanes(IntUnaryOperator source) {
    return fromArray(SPECIES, IntStream.range(0, N).map(source).asDoubleStream().toArray(), 0);
  }

  private static VectorShuffle<Double> shuffle(IntUnaryOperator source) {
    return VectorShuffle.fromOp(SPECIES, source);
  }

  @Override
  public void copy(
      double[] from, int at, int stride, double[] to, int toAt, int toStride, int rows, int count) {
    if (count >= LONG_ROW || count % N != 0) {
      super.copy(from, at, stride, to, toAt, toStride, rows, count);
      return;
    }
    for (int row = 0; row < rows; row++) {
      for (int i = 0; i < count; i += N) {
        fromArray(SPECIES, from, at + row * stride + i).intoArray(to, toAt + row * toStride + i);
      }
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
    int whole = count & -N;
    for (int row = 0; row < rows; row++) {
      if (reads) {
        readFloats(floats, start + row * step, memory, at + row * stride, whole);
      } else {
        writeFloats(memory, at + row * stride, floats, start + row * step, whole);
      }
    }
    return whole;
  }

  private static void readFloats(float[] from, int at, double[] to, int toAt, int count) {
    for (int i = 0; i < count; i += N) {
      FloatVector.fromArray(FLOATS, from, at + 2 * i)
          .reinterpretAsDoubles()
          .intoArray(to, toAt + i);
    }
  }

  private static void writeFloats(double[] from, int at, float[] to, int toAt, int count) {
    for (int i = 0; i < count; i += N) {
      fromArray(SPECIES, from, at + i).reinterpretAsFloats().intoArray(to, toAt + 2 * i);
    }
  }

  @Override
  public void transpose(
      double[] from, int at, int stride, double[] to, int toAt, int toStride, int rows, int count) {
    int wholeRows = N == 2 ? 0 : rows & -N;
    int whole = count & -N;
    for (int row = 0; row < wholeRows; row += N) {
      transposeSquares(
          from, at + row * stride, stride, N, to, toAt + row, toStride, N * toStride, whole / N);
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
      int step,
      double[] to,
      int toAt,
      int toStride,
      int toStep,
      int squares) {
    if (N == 8) {
      transposeEights(from, at, stride, step, to, toAt, toStride, toStep, squares);
    } else if (N == 4) {
      transposeFours(from, at, stride, step, to, toAt, toStride, toStep, squares);
    } else {
      super.transposeSquares(from, at, stride, step, to, toAt, toStride, toStep, squares);
    }
  }

  /** Parting even and odd lanes trades a bit of the row for one of the lane; thrice transposes. */
  private static void transposeEights(
      double[] from,
      int at,
      int stride,
      int step,
      double[] to,
      int toAt,
      int toStride,
      int toStep,
      int squares) {
    for (int square = 0, i = at, j = toAt; square < squares; square++, i += step, j += toStep) {
      DoubleVector a = fromArray(SPECIES, from, i);
      DoubleVector b = fromArray(SPECIES, from, i + stride);
      DoubleVector c = fromArray(SPECIES, from, i + 2 * stride);
      DoubleVector d = fromArray(SPECIES, from, i + 3 * stride);
      DoubleVector e = fromArray(SPECIES, from, i + 4 * stride);
      DoubleVector f = fromArray(SPECIES, from, i + 5 * stride);
      DoubleVector g = fromArray(SPECIES, from, i + 6 * stride);
      DoubleVector h = fromArray(SPECIES, from, i + 7 * stride);
      DoubleVector ab0 = EVENS.selectFrom(a, b);
      DoubleVector cd0 = EVENS.selectFrom(c, d);
      DoubleVector ef0 = EVENS.selectFrom(e, f);
      DoubleVector gh0 = EVENS.selectFrom(g, h);
      DoubleVector ab1 = ODDS.selectFrom(a, b);
      DoubleVector cd1 = ODDS.selectFrom(c, d);
      DoubleVector ef1 = ODDS.selectFrom(e, f);
      DoubleVector gh1 = ODDS.selectFrom(g, h);
      a = EVENS.selectFrom(ab0, cd0);
      e = EVENS.selectFrom(ef0, gh0);
      b = EVENS.selectFrom(ab1, cd1);
      f = EVENS.selectFrom(ef1, gh1);
      c = ODDS.selectFrom(ab0, cd0);
      g = ODDS.selectFrom(ef0, gh0);
      d = ODDS.selectFrom(ab1, cd1);
      h = ODDS.selectFrom(ef1, gh1);
      EVENS.selectFrom(a, e).intoArray(to, j);
      EVENS.selectFrom(b, f).intoArray(to, j + toStride);
      EVENS.selectFrom(c, g).intoArray(to, j + 2 * toStride);
      EVENS.selectFrom(d, h).intoArray(to, j + 3 * toStride);
      ODDS.selectFrom(a, e).intoArray(to, j + 4 * toStride);
      ODDS.selectFrom(b, f).intoArray(to, j + 5 * toStride);
      ODDS.selectFrom(c, g).intoArray(to, j + 6 * toStride);
      ODDS.selectFrom(d, h).intoArray(to, j + 7 * toStride);
    }
  }

  private static void transposeFours(
      double[] from,
      int at,
      int stride,
      int step,
      double[] to,
      int toAt,
      int toStride,
      int toStep,
      int squares) {
    for (int square = 0, i = at, j = toAt; square < squares; square++, i += step, j += toStep) {
      DoubleVector a = fromArray(SPECIES, from, i);
      DoubleVector b = fromArray(SPECIES, from, i + stride);
      DoubleVector c = fromArray(SPECIES, from, i + 2 * stride);
      DoubleVector d = fromArray(SPECIES, from, i + 3 * stride);
      DoubleVector ab0 = a.rearrange(EVEN).blend(b.rearrange(EVEN), UPPER_HALF);
      DoubleVector cd0 = c.rearrange(EVEN).blend(d.rearrange(EVEN), UPPER_HALF);
      DoubleVector ab1 = a.rearrange(ODD).blend(b.rearrange(ODD), UPPER_HALF);
      DoubleVector cd1 = c.rearrange(ODD).blend(d.rearrange(ODD), UPPER_HALF);
      ab0.rearrange(EVEN).blend(cd0.rearrange(EVEN), UPPER_HALF).intoArray(to, j);
      ab1.rearrange(EVEN).blend(cd1.rearrange(EVEN), UPPER_HALF).intoArray(to, j + toStride);
      ab0.rearrange(ODD).blend(cd0.rearrange(ODD), UPPER_HALF).intoArray(to, j + 2 * toStride);
      ab1.rearrange(ODD).blend(cd1.rearrange(ODD), UPPER_HALF).intoArray(to, j + 3 * toStride);
    }
  }

  @Override
  public void split(double[] from, int at, double[] to, int toAt, int length) {
    if (N == 2) {
      super.split(from, at, to, toAt, length);
      return;
    }
    for (int i = 0; i < length; i += 2 * N) {
      DoubleVector first = fromArray(SPECIES, from, at + i);
      DoubleVector second = fromArray(SPECIES, from, at + i + N);
      if (N == 8) {
        EVENS.selectFrom(first, second).intoArray(to, toAt + i);
        ODDS.selectFrom(first, second).intoArray(to, toAt + i + N);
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
    for (int i = 0; i < length; i += 2 * N) {
      DoubleVector re = fromArray(SPECIES, from, at + i);
      DoubleVector im = fromArray(SPECIES, from, at + i + N);
      if (N == 8) {
        LOWS.selectFrom(re, im).intoArray(to, toAt + i);
        HIGHS.selectFrom(re, im).intoArray(to, toAt + i + N);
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
