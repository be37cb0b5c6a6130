package dev.redblue.kernels.internal.trisolve;

import dev.redblue.array.Shape;
import dev.redblue.kernels.internal.BuiltInWorkload;
import dev.redblue.kernels.internal.term.Term;
import dev.redblue.kernels.internal.term.Terms;
import dev.redblue.kernels.support.Verdict;
import dev.redblue.runtime.support.Paging;
import dev.redblue.scheduler.InputException;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Solves L X = B by forward substitution. The matrix belongs to the workload; the one operand is B,
 * with a row for each of the matrix's and a column for each right-hand side.
 */
public record TrisolveWorkload(LowerTriangle matrix, int rightHandSides)
    implements BuiltInWorkload {
  /** Refuses fewer than one right-hand side. */
  public TrisolveWorkload {
    if (rightHandSides < 1) {
      throw new InputException("a solve needs at least one right-hand side, not " + rightHandSides);
    }
  }

  @Override
  public String describe() {
    return "triangular solve of %d rows and %d entries for %d right-hand side%s"
        .formatted(matrix.size(), matrix.entries(), rightHandSides, rightHandSides == 1 ? "" : "s");
  }

  @Override
  public double flops() {
    return (2.0 * matrix.entries() - matrix.size()) * rightHandSides;
  }

  @Override
  public List<Shape> operandShapes() {
    return List.of(Shape.of(matrix.size(), rightHandSides));
  }

  @Override
  public long resultLength() {
    return (long) matrix.size() * rightHandSides;
  }

  @Override
  public void randomize(long seed, List<MemorySegment> operands) {
    SplittableRandom random = new SplittableRandom(seed);
    MemorySegment sides = operands.getFirst();
    for (long i = 0; i < resultLength(); i++) {
      Paging.set(sides, i, random.nextDouble(-1, 1));
    }
  }

  @Override
  public Term result(Terms terms, List<Term> operands) {
    return terms.apply(
        new SparseSolveOperation(matrix, rightHandSides),
        type(),
        matrix.size(),
        rightHandSides,
        operands.getFirst());
  }

  @Override
  public Verdict verify(List<MemorySegment> operands, MemorySegment result) {
    return new TrisolveCheck(matrix, rightHandSides, operands.getFirst(), result).verdict();
  }
}
