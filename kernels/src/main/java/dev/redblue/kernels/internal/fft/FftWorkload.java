package dev.redblue.kernels.internal.fft;

import dev.redblue.array.ElementType;
import dev.redblue.array.Shape;
import dev.redblue.kernels.internal.BuiltInWorkload;
import dev.redblue.kernels.internal.term.Term;
import dev.redblue.kernels.internal.term.Terms;
import dev.redblue.kernels.internal.term.Transforms;
import dev.redblue.kernels.support.Verdict;
import dev.redblue.runtime.support.Paging;
import dev.redblue.scheduler.InputException;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.SplittableRandom;

/**
 * The discrete Fourier transform of complex numbers along both axes of a grid, as NumPy defines it:
 * the forward transform has a negative exponent, and the inverse divides by the number of elements.
 * One row or one column is a transform in one dimension.
 */
public record FftWorkload(int rows, int columns, boolean inverse) implements BuiltInWorkload {
  private static final long MOST_ELEMENTS = 1L << 32;

  /** Headroom for the padding of a convolution, and for a number's two parts. */
  private static final int SPARE_BITS = 6;

  /** Refuses an empty grid, and one past the limits. */
  public FftWorkload {
    if (rows < 1 || columns < 1) {
      String shape = rows == 1 ? String.valueOf(columns) : rows + " x " + columns;
      throw new InputException("an FFT needs at least one element on each axis, not " + shape);
    }
    if ((long) rows * columns > MOST_ELEMENTS) {
      throw new InputException(
          "an FFT may have at most %d elements, not %d x %d"
              .formatted(MOST_ELEMENTS, rows, columns));
    }
    Chirp.requireFeasible(rows);
    Chirp.requireFeasible(columns);
  }

  @Override
  public String describe() {
    String shape = isLine() ? String.valueOf(elements()) : rows + " x " + columns;
    return (inverse ? "inverse FFT of " : "FFT of ") + shape + " complex numbers";
  }

  @Override
  public double flops() {
    return 5 * elements() * Math.log((double) elements()) / Math.log(2);
  }

  @Override
  public List<Shape> operandShapes() {
    return List.of(Shape.of(rows, columns));
  }

  @Override
  public long resultLength() {
    return 2 * elements();
  }

  @Override
  public void randomize(long seed, List<MemorySegment> operands) {
    SplittableRandom random = new SplittableRandom(seed);
    MemorySegment signal = operands.getFirst();
    for (long i = 0; i < resultLength(); i++) {
      Paging.set(signal, i, random.nextDouble(-1, 1));
    }
  }

  @Override
  public Term result(Terms terms, List<Term> operands) {
    return new Transforms(terms).complexGrid(operands.getFirst(), inverse);
  }

  @Override
  public ElementType type() {
    return ElementType.COMPLEX128;
  }

  /**
   * An inverse divides only at its end, so its sums reach n times the operand, and those of
   * Bluestein's method up to 4 n squared times. The values of any other transform are means of its
   * results, give or take a small factor.
   */
  @Override
  public int headroom() {
    boolean direct = !inverse && Primes.isSmooth(rows) && Primes.isSmooth(columns);
    return direct ? 0 : 2 * (Long.SIZE - Long.numberOfLeadingZeros(elements())) + SPARE_BITS;
  }

  @Override
  public Verdict verify(List<MemorySegment> operands, MemorySegment result) {
    return FftCheck.verdict(this, operands.getFirst(), result);
  }

  private long elements() {
    return (long) rows * columns;
  }

  private boolean isLine() {
    return rows == 1 || columns == 1;
  }
}
