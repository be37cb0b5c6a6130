package dev.redblue.kernels.internal.dense;

import dev.redblue.array.Shape;
import dev.redblue.kernels.internal.BuiltInWorkload;
import dev.redblue.kernels.internal.term.LinearAlgebra;
import dev.redblue.kernels.internal.term.Term;
import dev.redblue.kernels.internal.term.Terms;
import dev.redblue.kernels.support.Verdict;
import dev.redblue.runtime.support.Paging;
import dev.redblue.scheduler.InputException;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.SplittableRandom;

/**
 * The product of A, of rows x depth, and B, of depth x columns.
 *
 * @param rows the rows of A and of the result
 * @param depth the columns of A and the rows of B
 * @param columns the columns of B and of the result
 */
public record ProductWorkload(int rows, int depth, int columns) implements BuiltInWorkload {
  /** Refuses an empty matrix. */
  public ProductWorkload {
    if (rows < 1 || depth < 1 || columns < 1) {
      throw new InputException(
          "cannot multiply %d x %d by %d x %d: every size must be at least 1"
              .formatted(rows, depth, depth, columns));
    }
  }

  @Override
  public String describe() {
    return "product of " + rows + " x " + depth + " by " + depth + " x " + columns;
  }

  @Override
  public double flops() {
    return 2.0 * rows * depth * columns;
  }

  @Override
  public List<Shape> operandShapes() {
    return List.of(Shape.of(rows, depth), Shape.of(depth, columns));
  }

  @Override
  public long resultLength() {
    return (long) rows * columns;
  }

  @Override
  public void randomize(long seed, List<MemorySegment> operands) {
    SplittableRandom random = new SplittableRandom(seed);
    double[] chunk = new double[1024];
    for (MemorySegment operand : operands) {
      long length = operand.byteSize() / Double.BYTES;
      for (long done = 0; done < length; done += chunk.length) {
        fill(chunk, random);
        int count = (int) Math.min(chunk.length, length - done);
        Paging.write(operand, done, chunk, 0, count);
      }
    }
  }

  private static void fill(double[] chunk, SplittableRandom random) {
    for (int i = 0; i < chunk.length; i++) {
      chunk[i] = 2 * random.nextDouble() - 1;
    }
  }

  @Override
  public Term result(Terms terms, List<Term> operands) {
    return new LinearAlgebra(terms).product(operands.get(0), operands.get(1));
  }

  @Override
  public Verdict verify(List<MemorySegment> operands, MemorySegment result) {
    return FreivaldsCheck.product(this, operands.get(0), operands.get(1), result);
  }
}
