package dev.redblue.kernels.internal.term;

import dev.redblue.array.ElementType;
import dev.redblue.kernels.internal.dense.CholeskyOperation;
import dev.redblue.kernels.internal.dense.ProductOperation;
import dev.redblue.kernels.internal.dense.SolveOperation;
import dev.redblue.kernels.internal.elementwise.Function.BuiltIn;
import dev.redblue.kernels.internal.reduction.Reducer;
import dev.redblue.kernels.internal.reduction.Reduction;

/** Products, factorisations and solves as terms, on real operands whose shapes fit. */
public record LinearAlgebra(Terms terms) {
  /** A product. With a vector it has no reuse to block for, and is a weighted sum. */
  public Term product(Term a, Term b) {
    if (a.columns == 1) {
      return terms.elementwise(BuiltIn.MULTIPLY, a, b);
    } else if (b.columns == 1) {
      return terms.transpose(dot(a, terms.transpose(b), 1));
    } else if (a.rows == 1) {
      return dot(b, a, 0);
    }
    ElementType type = a.type.promote(b.type);
    boolean transposed = a.kind instanceof Term.Transposed;
    boolean symmetric =
        transposed ? a.operand() == b : b.kind instanceof Term.Transposed && b.operand() == a;
    return terms.apply(
        new ProductOperation(a.rows, a.columns, b.columns, type.isSingle(), transposed, symmetric),
        type,
        a.rows,
        b.columns,
        a,
        b);
  }

  /** The row of a matrix's sums along an axis, with a row of weights. */
  private Term dot(Term matrix, Term weights, int axis) {
    ElementType type = matrix.type.promote(weights.type);
    Reduction sums = new Reduction(Reducer.DOT, type, axis);
    return terms.apply(sums, type, 1, matrix.extent(1 - axis), matrix, weights);
  }

  /** The lower factor of a matrix, of which only the lower triangle is read. */
  public Term cholesky(Term a) {
    return terms.apply(new CholeskyOperation(a.rows), a.type, a.rows, a.rows, a);
  }

  /** The X for which a triangle of A times X is B. */
  public Term solve(Term a, Term b, boolean lower) {
    ElementType type = a.type.promote(b.type);
    return terms.apply(new SolveOperation(b.rows, b.columns, lower), type, b.rows, b.columns, a, b);
  }
}
