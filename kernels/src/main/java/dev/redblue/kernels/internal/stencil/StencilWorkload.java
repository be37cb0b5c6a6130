package dev.redblue.kernels.internal.stencil;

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
 * Steps of Jacobi's iteration on a grid: each inner element becomes the mean of its four neighbours
 * at the step before, and the outermost rows and columns keep their values.
 */
public record StencilWorkload(int rows, int columns, int steps) implements BuiltInWorkload {
  /** Refuses an empty grid and a negative number of steps. */
  public StencilWorkload {
    if (rows < 1 || columns < 1) {
      throw new InputException(
          "a stencil needs at least one row and one column, not " + rows + " x " + columns);
    }
    if (steps < 0) {
      throw new InputException("a stencil cannot take " + steps + " steps");
    }
  }

  @Override
  public String describe() {
    return "%d Jacobi step%s on a grid of %d x %d"
        .formatted(steps, steps == 1 ? "" : "s", rows, columns);
  }

  @Override
  public double flops() {
    return 4.0 * Math.max(0, rows - 2) * Math.max(0, columns - 2) * steps;
  }

  @Override
  public List<Shape> operandShapes() {
    return List.of(Shape.of(rows, columns));
  }

  @Override
  public long resultLength() {
    return (long) rows * columns;
  }

  @Override
  public void randomize(long seed, List<MemorySegment> operands) {
    SplittableRandom random = new SplittableRandom(seed);
    MemorySegment grid = operands.getFirst();
    for (long i = 0; i < resultLength(); i++) {
      Paging.set(grid, i, random.nextDouble());
    }
  }

  @Override
  public Term result(Terms terms, List<Term> operands) {
    return terms.apply(
        new JacobiOperation(rows, columns, steps), type(), rows, columns, operands.getFirst());
  }

  @Override
  public Verdict verify(List<MemorySegment> operands, MemorySegment result) {
    return StencilCheck.verdict(this, operands.getFirst(), result);
  }
}
