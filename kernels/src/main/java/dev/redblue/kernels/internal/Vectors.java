package dev.redblue.kernels.internal;

import dev.redblue.kernels.support.VectorPath;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;

/** The vectors of {@link VectorPath#CHOSEN}. Only a vector kernel may load this class. */
public final class Vectors {
  /** A constant of the process, because the JIT keeps vectors in registers only then. */
  public static final VectorSpecies<Double> SPECIES =
      VectorSpecies.of(double.class, VectorShape.forBitSize(VectorPath.CHOSEN.bits()));

  /** The floats of the same width. */
  public static final VectorSpecies<Float> FLOATS = SPECIES.withLanes(float.class);

  /** The class of such a vector of doubles. */
  public static final Class<?> DOUBLE_CLASS = SPECIES.vectorType();

  /** That of a vector of floats. */
  public static final Class<?> FLOAT_CLASS = FLOATS.vectorType();

  /** The doubles in a vector. */
  public static final int LANES = SPECIES.length();

  /** Exchanges neighbouring pairs of doubles. */
  public static final VectorShuffle<Double> EXCHANGE_2 = exchange(2);

  /** Exchanges neighbouring fours. */
  public static final VectorShuffle<Double> EXCHANGE_4 = exchange(4);

  /**
   * Whether to call {@code fma}. Each loop asks for itself: the JIT may decline to inline a helper,
   * and then boxes its vectors.
   */
  public static final boolean FUSED = VectorPath.CHOSEN.fused();

  private Vectors() {}

  private static VectorShuffle<Double> exchange(int distance) {
    return VectorShuffle.fromOp(SPECIES, lane -> (lane ^ distance) % LANES);
  }

  /** Whether the CPU is an x86 whose widest vectors have fewer bits. */
  public static boolean isX86Below(int bits) {
    return System.getProperty("os.arch", "").matches("amd64|x86.*|i.86")
        && DoubleVector.SPECIES_PREFERRED.vectorBitSize() < bits;
  }

  /** Whether a range holds no infinity or NaN, the only values that times zero are not zero. */
  public static boolean isFinite(double[] memory, int from, int to) {
    DoubleVector zero = DoubleVector.zero(SPECIES);
    DoubleVector sums = zero;
    int at = from;
    for (; at <= to - LANES; at += LANES) {
      sums = sums.add(DoubleVector.fromArray(SPECIES, memory, at).mul(zero));
    }
    double sum = sums.reduceLanes(VectorOperators.ADD);
    for (; at < to; at++) {
      sum += memory[at] * 0.0;
    }
    return sum == 0;
  }

  /** Whether two runs of at least a vector are finite and equal. */
  public static boolean agree(double[] one, int at, double[] other, int otherAt, int count) {
    boolean agree = count >= LANES;
    for (int done = 0; agree && done < count; done += LANES) {
      int i = Math.min(done, count - LANES);
      agree =
          DoubleVector.fromArray(SPECIES, one, at + i)
              .sub(DoubleVector.fromArray(SPECIES, other, otherAt + i))
              .eq(DoubleVector.zero(SPECIES))
              .allTrue();
    }
    return agree;
  }

  /** The vector whose every double has these bits, for generated code. */
  public static DoubleVector ofDoubleBits(long bits) {
    return DoubleVector.broadcast(SPECIES, Double.longBitsToDouble(bits));
  }

  /** The same vector as floats. */
  public static FloatVector ofFloatBits(long bits) {
    return ofDoubleBits(bits).reinterpretAsFloats();
  }
}
