package dev.redblue.kernels.internal.fft;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE_UNALIGNED;

import dev.redblue.kernels.internal.Tiling;
import dev.redblue.kernels.internal.TilingRequest;
import dev.redblue.kernels.internal.Verdict;
import dev.redblue.kernels.internal.Workload;
import dev.redblue.runtime.TaskGraph;
import dev.redblue.scheduler.InputException;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;

/**
 * The discrete Fourier transform of complex numbers along both axes of a grid, as NumPy defines it:
 * the forward transform has a negative exponent, and the inverse divides by the number of elements.
 * One row or one column is a transform in one dimension.
 */
public record FftWorkload(int rows, int columns, boolean inverse) implements Workload {
  private static final long MOST_ELEMENTS = 1L << 32;
  private static final int NARROWEST = Butterflies.WIDEST_CELL / 2;
  private static final int WIDEST = 1024;
  private static final List<Integer> WIDTHS = List.of(32, 16, NARROWEST);

  /** Blocks of several private caches still beat a further pass through slow memory. */
  private static final int CACHES = 6;

  /** A narrower tiling with more pieces than this would take long to plan, and then lose. */
  private static final long MANY_PIECES = 1 << 15;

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
    int longest = Math.max(rows, columns);
    if (longest > Chirp.LONGEST && !Primes.isSmooth(longest)) {
      throw new InputException(
          "an FFT longer than %d may have no prime factor above %d, but %d has one"
              .formatted(Chirp.LONGEST, Primes.LARGEST_RADIX, longest));
    }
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
  public List<Long> operandLengths() {
    return List.of(resultLength());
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
      signal.setAtIndex(JAVA_DOUBLE_UNALIGNED, i, random.nextDouble(-1, 1));
    }
  }

  @Override
  public List<Tiling> tilings(TilingRequest request) {
    List<Integer> widths = request.tile().isPresent() ? List.of(namedWidth(request)) : WIDTHS;
    long least =
        widths.stream().flatMap(w -> splits(w).stream()).mapToLong(this::bytes).min().orElseThrow();
    if (least > (long) TaskGraph.MAX_LENGTH * Double.BYTES) {
      throw new InputException(
          "the %s needs blocks of %d bytes, more than a worker can hold"
              .formatted(describe(), least));
    }
    long allowed = request.fastMemory().orElse(Math.max(least, CACHES * request.cacheBytes()));
    if (allowed < least) {
      throw new InputException(
          "a fast memory of %d bytes is too small for the %s: the least that works is %d"
              .formatted(allowed, describe(), least));
    }
    List<Tiling> tilings = new ArrayList<>();
    for (int width : widths) {
      Optional<Digits> fewestPasses =
          splits(width).stream().filter(digits -> bytes(digits) <= allowed).findFirst();
      fewestPasses
          .filter(digits -> tilings.isEmpty() || digits.pieces() <= MANY_PIECES)
          .filter(digits -> width == widths.getLast() || isFilled(digits, request.shades()))
          .ifPresent(digits -> tilings.add(tiling(digits, request)));
    }
    return tilings;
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

  private static int namedWidth(TilingRequest request) {
    int tile = request.tile().orElseThrow();
    if (tile < 1 || tile > WIDEST) {
      throw new InputException(
          "an FFT's tile, the lines in a block, must be from 1 to %d, not %d"
              .formatted(WIDEST, tile));
    }
    return Math.ceilDiv(tile, NARROWEST) * NARROWEST;
  }

  /** Whether the blocks are data rather than padding, and enough for every shade. */
  private static boolean isFilled(Digits digits, int shades) {
    int shorter = Math.min(digits.extents()[0], digits.extents()[digits.last()]);
    return shorter >= digits.width()
        && (long) shorter * digits.middles() >= 2L * shades * digits.width();
  }

  /** The ways to split at one width, by rising number of passes, while the blocks shrink. */
  private List<Digits> splits(int width) {
    List<Digits> splits = new ArrayList<>();
    int rowMiddles = 0;
    for (int middles = 0; middles < Integer.SIZE; middles++) {
      Digits digits =
          isLine()
              ? Digits.of(lineLength(), middles, width)
              : Digits.of(rows, rowMiddles, columns, middles - rowMiddles, width);
      boolean padded = digits.extents()[0] < width / 2 && digits.extents()[digits.last()] < width;
      if (splits.isEmpty() || (bytes(digits) < bytes(splits.getLast()) && !padded)) {
        splits.add(digits);
      }
      boolean rowsAreLarger =
          digits.largestBlock(0, digits.firstAxis()) == digits.largestBlock(0, digits.last() + 1);
      rowMiddles += rowsAreLarger ? 1 : 0;
    }
    return splits;
  }

  /** The least fast memory: a block and what it is made of, and the scratch. */
  private long bytes(Digits digits) {
    long block = digits.largestBlock(0, digits.last() + 1);
    long outer = Math.max(digits.blockLength(0), digits.blockLength(digits.last()));
    long values = Math.max(2 * block, isConvolution() ? 3 * outer : 0);
    return (values + digits.scratch()) * Double.BYTES;
  }

  private Tiling tiling(Digits digits, TilingRequest request) {
    long roomy = bytes(digits) + (isConvolution() ? digits.blockLength(0) * Double.BYTES : 0);
    long bytes = request.fastMemory().orElse(Math.max(roomy, request.cacheBytes() / 2));
    return new FftTiling(this, digits, bytes);
  }

  private long elements() {
    return (long) rows * columns;
  }

  private boolean isLine() {
    return rows == 1 || columns == 1;
  }

  boolean isConvolution() {
    return isLine() && !Primes.isSmooth((int) elements());
  }

  private int lineLength() {
    return isConvolution() ? Chirp.padded((int) elements()) : (int) elements();
  }
}
