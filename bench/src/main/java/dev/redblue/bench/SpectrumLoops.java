package dev.redblue.bench;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static jdk.incubator.vector.DoubleVector.SPECIES_PREFERRED;

import java.lang.foreign.MemorySegment;
import java.nio.ByteOrder;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorShuffle;

/** The peers' loops over interleaved complex doubles: in place, on vectors and on all cores. */
final class SpectrumLoops {
  private static final int LANES = SPECIES_PREFERRED.length();
  private static final ByteOrder ORDER = ByteOrder.nativeOrder();
  private static final VectorShuffle<Double> REAL = shuffle(lane -> lane & ~1);
  private static final VectorShuffle<Double> IMAGINARY = shuffle(lane -> lane | 1);
  private static final VectorShuffle<Double> SWAPPED = shuffle(lane -> lane ^ 1);
  private static final VectorShuffle<Double> LOW_TWICE = shuffle(lane -> lane / 2);
  private static final VectorShuffle<Double> HIGH_TWICE = shuffle(lane -> (LANES + lane) / 2);
  private static final DoubleVector SIGNS =
      DoubleVector.fromArray(
          SPECIES_PREFERRED,
          IntStream.range(0, LANES).mapToDouble(lane -> lane % 2 == 0 ? -1 : 1).toArray(),
          0);

  private SpectrumLoops() {}

  /** Multiplies so many elements by complex factors. */
  static void multiply(MemorySegment spectrum, MemorySegment factors, int count) {
    Chunks.forEach(2 * count, (from, to) -> multiplyChunk(spectrum, factors, from, to));
  }

  private static void multiplyChunk(
      MemorySegment spectrum, MemorySegment factors, int from, int to) {
    int end = from + SPECIES_PREFERRED.loopBound(to - from);
    for (int i = from; i < end; i += LANES) {
      DoubleVector z = load(spectrum, i);
      DoubleVector factor = load(factors, i);
      DoubleVector crossed = z.rearrange(SWAPPED).mul(factor.rearrange(IMAGINARY)).mul(SIGNS);
      store(z.mul(factor.rearrange(REAL)).add(crossed), spectrum, i);
    }
    for (long i = end; i < to; i += 2) {
      double re = spectrum.getAtIndex(JAVA_DOUBLE, i);
      double im = spectrum.getAtIndex(JAVA_DOUBLE, i + 1);
      double factorRe = factors.getAtIndex(JAVA_DOUBLE, i);
      double factorIm = factors.getAtIndex(JAVA_DOUBLE, i + 1);
      spectrum.setAtIndex(JAVA_DOUBLE, i, re * factorRe - im * factorIm);
      spectrum.setAtIndex(JAVA_DOUBLE, i + 1, im * factorRe + re * factorIm);
    }
  }

  /** Multiplies so many elements by real factors. */
  static void scale(MemorySegment spectrum, MemorySegment factors, int count) {
    Chunks.forEach(count, (from, to) -> scaleChunk(spectrum, factors, from, to));
  }

  private static void scaleChunk(MemorySegment spectrum, MemorySegment factors, int from, int to) {
    int end = from + SPECIES_PREFERRED.loopBound(to - from);
    for (int i = from; i < end; i += LANES) {
      DoubleVector factor = load(factors, i);
      long low = 2L * i;
      store(load(spectrum, low).mul(factor.rearrange(LOW_TWICE)), spectrum, low);
      store(load(spectrum, low + LANES).mul(factor.rearrange(HIGH_TWICE)), spectrum, low + LANES);
    }
    for (long i = 2L * end; i < 2L * to; i++) {
      double factor = factors.getAtIndex(JAVA_DOUBLE, i / 2);
      spectrum.setAtIndex(JAVA_DOUBLE, i, spectrum.getAtIndex(JAVA_DOUBLE, i) * factor);
    }
  }

  private static DoubleVector load(MemorySegment from, long index) {
    return DoubleVector.fromMemorySegment(SPECIES_PREFERRED, from, index * Double.BYTES, ORDER);
  }

  private static void store(DoubleVector vector, MemorySegment into, long index) {
    vector.intoMemorySegment(into, index * Double.BYTES, ORDER);
  }

  private static VectorShuffle<Double> shuffle(IntUnaryOperator source) {
    return VectorShuffle.fromOp(SPECIES_PREFERRED, source);
  }
}
