package dev.redblue.kernels.internal;

import static dev.redblue.kernels.internal.Vectors.SPECIES;
import static jdk.incubator.vector.DoubleVector.fromArray;

import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorShuffle;

/**
 * The constants that zip and unzip two vectors. Selecting from two vectors at once is an
 * instruction only with AVX-512, and is boxed elsewhere, where each is shuffled and the two are
 * blended. HotSpot cannot shuffle two lanes on x86.
 *
 * <p>A loop must take the {@code abs()} of a vector of indices beforehand. That puts it in a
 * register, where it would otherwise be read and converted again after each store.
 */
public final class Shuffles {
  private static final int N = SPECIES.length();

  public static final DoubleVector EVENS = lanes(lane -> 2 * lane);
  public static final DoubleVector ODDS = lanes(lane -> 2 * lane + 1);
  public static final DoubleVector LOWS = lanes(lane -> lane / 2 + lane % 2 * N);
  public static final DoubleVector HIGHS = lanes(lane -> (lane + N) / 2 + lane % 2 * N);
  public static final VectorShuffle<Double> EVEN = shuffle(lane -> 2 * lane % N);
  public static final VectorShuffle<Double> ODD = shuffle(lane -> (2 * lane + 1) % N);
  public static final VectorShuffle<Double> LOW = shuffle(lane -> lane / 2);
  public static final VectorShuffle<Double> HIGH = shuffle(lane -> (lane + N) / 2);
  public static final VectorMask<Double> UPPER_HALF = VectorMask.fromLong(SPECIES, -1L << (N / 2));
  public static final VectorMask<Double> ODD_LANES = VectorMask.fromLong(SPECIES, 0b10101010);

  private Shuffles() {}

  private static DoubleVector lanes(IntUnaryOperator source) {
    return fromArray(SPECIES, IntStream.range(0, N).map(source).asDoubleStream().toArray(), 0);
  }

  private static VectorShuffle<Double> shuffle(IntUnaryOperator source) {
    return VectorShuffle.fromOp(SPECIES, source);
  }
}
