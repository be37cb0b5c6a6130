package dev.redblue.kernels.internal.fft;

import static dev.redblue.kernels.internal.Vectors.LANES;
import static dev.redblue.kernels.internal.Vectors.SPECIES;
import static dev.redblue.kernels.internal.fft.VectorButterflies.CELL;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import java.util.function.IntUnaryOperator;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorShuffle;

/** The loops of {@link VectorButterflies} that move numbers between lanes. */
final class Shuffles {
  /** HotSpot has no instruction for shuffling two lanes on x86, so they move as scalars. */
  static final boolean AVAILABLE = LANES > 2;

  // Each shuffle is applied to two vectors, which are then blended: selecting from both at once is
  // an instruction only with AVX-512, and is boxed elsewhere.
  private static final VectorShuffle<Double> EVEN = shuffle(lane -> 2 * lane % LANES);
  private static final VectorShuffle<Double> ODD = shuffle(lane -> (2 * lane + 1) % LANES);
  private static final VectorShuffle<Double> LOW = shuffle(lane -> lane / 2);
  private static final VectorShuffle<Double> HIGH = shuffle(lane -> (lane + LANES) / 2);
  private static final VectorMask<Double> UPPER_HALF =
      VectorMask.fromLong(SPECIES, -1L << (LANES / 2));
  private static final VectorMask<Double> ODD_LANES = VectorMask.fromLong(SPECIES, 0b10101010);

  /** Short calls are compiled sooner than one long loop, and only once. */
  private static final int RUN = 512;

  private Shuffles() {}

  static void split(double[] m, int from, int to, double imFactor) {
    for (int at = from; at < to; at += RUN) {
      if (AVAILABLE) {
        splitRun(m, at, Math.min(at + RUN, to), imFactor);
      } else {
        swapMiddles(m, at, Math.min(at + RUN, to), 1, imFactor, 1, imFactor);
      }
    }
  }

  static void join(double[] m, int from, int to, double reFactor, double imFactor) {
    for (int at = from; at < to; at += RUN) {
      if (AVAILABLE) {
        joinRun(m, at, Math.min(at + RUN, to), reFactor, imFactor);
      } else {
        swapMiddles(m, at, Math.min(at + RUN, to), reFactor, reFactor, imFactor, imFactor);
      }
    }
  }

  /**
   * Parting two rows' even and odd lanes trades one bit of the row for one of the lane. Once for
   * each bit transposes every square of one vector's side, and then those squares change places.
   */
  static void transpose(double[] m, int at, int side) {
    int row = 2 * side;
    for (int band = at; band < at + side * row; band += LANES * row) {
      for (int gap = row; gap < LANES * row; gap *= 2) {
        for (int pair = band; pair < band + LANES * row; pair += 2 * gap) {
          unzip(m, pair, gap);
        }
      }
    }
    for (int i = LANES; i < side; i += LANES) {
      for (int j = 0; j < i; j += LANES) {
        swapSquares(m, at + i * row + 2 * j, at + j * row + 2 * i, row);
      }
    }
  }

  private static void unzip(double[] m, int from, int gap) {
    for (int at = from; at < from + gap; at += LANES) {
      DoubleVector first = fromArray(SPECIES, m, at);
      DoubleVector second = fromArray(SPECIES, m, at + gap);
      first.rearrange(EVEN).blend(second.rearrange(EVEN), UPPER_HALF).intoArray(m, at);
      first.rearrange(ODD).blend(second.rearrange(ODD), UPPER_HALF).intoArray(m, at + gap);
    }
  }

  private static void swapSquares(double[] m, int first, int second, int row) {
    for (int i = 0; i < LANES * row; i += row) {
      DoubleVector re = fromArray(SPECIES, m, first + i);
      DoubleVector im = fromArray(SPECIES, m, first + i + LANES);
      fromArray(SPECIES, m, second + i).intoArray(m, first + i);
      fromArray(SPECIES, m, second + i + LANES).intoArray(m, first + i + LANES);
      re.intoArray(m, second + i);
      im.intoArray(m, second + i + LANES);
    }
  }

  private static void splitRun(double[] m, int from, int to, double imFactor) {
    DoubleVector factor = broadcast(SPECIES, imFactor);
    for (int at = from; at < to; at += CELL) {
      DoubleVector first = fromArray(SPECIES, m, at);
      DoubleVector second = fromArray(SPECIES, m, at + LANES);
      first.rearrange(EVEN).blend(second.rearrange(EVEN), UPPER_HALF).intoArray(m, at);
      first
          .rearrange(ODD)
          .blend(second.rearrange(ODD), UPPER_HALF)
          .mul(factor)
          .intoArray(m, at + LANES);
    }
  }

  private static void joinRun(double[] m, int from, int to, double reFactor, double imFactor) {
    DoubleVector onRe = broadcast(SPECIES, reFactor);
    DoubleVector onIm = broadcast(SPECIES, imFactor);
    for (int at = from; at < to; at += CELL) {
      DoubleVector re = fromArray(SPECIES, m, at).mul(onRe);
      DoubleVector im = fromArray(SPECIES, m, at + LANES).mul(onIm);
      re.rearrange(LOW).blend(im.rearrange(LOW), ODD_LANES).intoArray(m, at);
      re.rearrange(HIGH).blend(im.rearrange(HIGH), ODD_LANES).intoArray(m, at + LANES);
    }
  }

  /** Scales each cell of two lanes place by place, and swaps its middle two doubles. */
  private static void swapMiddles(
      double[] m, int from, int to, double first, double second, double third, double fourth) {
    for (int at = from; at < to; at += 4) {
      double moved = m[at + 1] * second;
      m[at] *= first;
      m[at + 1] = m[at + 2] * third;
      m[at + 2] = moved;
      m[at + 3] *= fourth;
    }
  }

  private static VectorShuffle<Double> shuffle(IntUnaryOperator source) {
    return VectorShuffle.fromOp(SPECIES, source);
  }
}
