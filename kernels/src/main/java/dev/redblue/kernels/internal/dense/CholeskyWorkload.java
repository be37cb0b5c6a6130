package dev.redblue.kernels.internal.dense;

import dev.redblue.array.Shape;
import dev.redblue.kernels.internal.BuiltInWorkload;
import dev.redblue.kernels.internal.lowering.ProgramPlan;
import dev.redblue.kernels.internal.term.LinearAlgebra;
import dev.redblue.kernels.internal.term.Term;
import dev.redblue.kernels.internal.term.Terms;
import dev.redblue.kernels.support.Verdict;
import dev.redblue.runtime.support.Cluster;
import dev.redblue.runtime.support.MappedFiles;
import dev.redblue.runtime.support.Paging;
import dev.redblue.scheduler.InputException;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;

/**
 * The lower triangle L for which {@code L * transpose(L)} is a given symmetric positive definite
 * matrix. The result is a whole matrix, with zeros above the diagonal.
 *
 * @param size the rows and columns of the matrix
 * @param epsilon the machine epsilon of the type that the matrix came in, by which its symmetry is
 *     judged
 */
public record CholeskyWorkload(int size, double epsilon) implements BuiltInWorkload {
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
  public List<Shape> operandShapes() {
    return List.of(Shape.of(size, size));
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
      Paging.write(operands.getFirst(), (long) row * size, entries, 0, size);
    }
  }

  @Override
  public Term result(Terms terms, List<Term> operands) {
    return new LinearAlgebra(terms).cholesky(operands.getFirst());
  }

  @Override
  public Optional<ProgramPlan.Inspector> inspector(List<MemorySegment> operands) {
    Symmetry symmetry = new Symmetry(operands.getFirst(), size, epsilon);
    if (MappedFiles.locate(operands.getFirst()) == null) {
      return Optional.of(symmetry);
    }
    // Workers must not wait for a file's pages, so it is checked beforehand, by one process.
    if (Cluster.isLeader()) {
      symmetry.inspectWhole();
    }
    return Optional.empty();
  }

  @Override
  public Verdict verify(List<MemorySegment> operands, MemorySegment result) {
    return FreivaldsCheck.cholesky(size, operands.getFirst(), result);
  }
}
