package dev.redblue.kernels.internal.dense;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE_UNALIGNED;

import dev.redblue.kernels.internal.Tiling;
import dev.redblue.kernels.internal.TilingRequest;
import dev.redblue.kernels.internal.Verdict;
import dev.redblue.kernels.internal.Workload;
import dev.redblue.scheduler.InputException;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.SplittableRandom;

/**
 * The lower triangle L for which {@code L * transpose(L)} is a given symmetric positive definite
 * matrix. The result is a whole matrix, with zeros above the diagonal.
 *
 * @param size the rows and columns of the matrix
 * @param epsilon the machine epsilon of the type that the matrix came in, by which its symmetry is
 *     judged
 */
public record CholeskyWorkload(int size, double epsilon) implements Workload {
  /** With fewer columns of tiles for each shade, the shades wait for one another too long. */
  private static final int COLUMNS_PER_SHADE = 4;

  private static final int LEAST_IDEAL_TILE = 72;

  /** Refuses an empty matrix. */
  public CholeskyWorkload {
    if (size < 1) {
      throw new InputException(
          "cannot factor a matrix of size " + size + ": it must be at least 1");
    }
  }

  /** For a matrix that came in doubles. */
  public CholeskyWorkload(int size) {
    this(size, Math.ulp(1.0));
  }

  @Override
  public String describe() {
    return "Cholesky factor of " + size + " x " + size;
  }

  @Override
  public double flops() {
    return size * (size + 0.5) * (size + 1.0) / 3;
  }

  @Override
  public List<Long> operandLengths() {
    return List.of(resultLength());
  }

  @Override
  public long resultLength() {
    return (long) size * size;
  }

  /** A dominant diagonal makes it positive definite. Entries are hashed, so that rows stream. */
  @Override
  public void randomize(long seed, List<MemorySegment> operands) {
    long base = new SplittableRandom(seed).nextLong();
    double[] entries = new double[size];
    for (int row = 0; row < size; row++) {
      for (int column = 0; column < size; column++) {
        long place = (long) Math.max(row, column) * size + Math.min(row, column);
        entries[column] = 2 * new SplittableRandom(base + place).nextDouble() - 1;
      }
      entries[row] += size + 1;
      long start = (long) row * size * Double.BYTES;
      MemorySegment.copy(entries, 0, operands.getFirst(), JAVA_DOUBLE_UNALIGNED, start, size);
    }
  }

  @Override
  public List<Tiling> tilings(TilingRequest request) {
    int shared = Math.max(LEAST_IDEAL_TILE, size / COLUMNS_PER_SHADE / request.shades());
    int ideal = Math.min(TileChoice.cacheSide(request), shared);
    return TileChoice.choose(
        request, ideal, tile -> new CholeskyTiling(size, epsilon, request, tile));
  }

  @Override
  public Verdict verify(List<MemorySegment> operands, MemorySegment result) {
    return FreivaldsCheck.cholesky(size, operands.getFirst(), result);
  }
}
