package dev.redblue.array;

import dev.redblue.kernels.internal.elementwise.Function;
import dev.redblue.kernels.internal.elementwise.Function.BuiltIn;
import dev.redblue.kernels.internal.reduction.Reducer;
import dev.redblue.kernels.internal.reduction.Reduction;
import dev.redblue.kernels.internal.term.LinearAlgebra;
import dev.redblue.kernels.internal.term.Term;
import dev.redblue.kernels.internal.term.Terms;
import dev.redblue.scheduler.InputException;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;

/**
 * A scalar, a vector or a matrix in an {@link ArrayProgram}. It holds no values: each method adds a
 * step to the program, and returns the array that this step will give. {@link Functions} has more
 * steps.
 *
 * <p>Shapes, broadcasting and element types follow NumPy 2. Operands that do not fit are refused at
 * once, with an {@link InputException} that names them. An axis may be negative, and then counts
 * from the last.
 */
public final class Array {
  final ArrayProgram program;
  final Term term;
  private final int dimensions;

  Array(ArrayProgram program, Term term, int dimensions) {
    this.program = program;
    this.term = term;
    this.dimensions = dimensions;
  }

  /** Its extents. */
  public Shape shape() {
    return new Shape(dimensions, term.rows, term.columns);
  }

  /** Its elements' type. */
  public ElementType type() {
    return term.type;
  }

  Terms terms() {
    return program.step();
  }

  /** Another array of its program, with as many dimensions. */
  Array like(Term other) {
    return new Array(program, other, dimensions);
  }

  /** The axis of its term that one of its own is. */
  int termAxis(String step, int axis) {
    if (axis < -dimensions || axis >= dimensions) {
      throw new InputException(
          "%s: an array of shape %s has no axis %d".formatted(step, shape(), axis));
    }
    return Math.floorMod(axis, dimensions) + 2 - dimensions;
  }

  void requireReal(String step) {
    if (type().isComplex()) {
      throw new InputException(
          "%s takes real arrays, not %s of shape %s".formatted(step, type(), shape()));
    }
  }

  Array elementwise(Function function) {
    return like(terms().elementwise(function, term));
  }

  Array elementwise(Function function, Array other) {
    program.requireOwn(other);
    for (int axis = 0; axis < 2; axis++) {
      int own = term.extent(axis);
      int theirs = other.term.extent(axis);
      if (own != theirs && own != 1 && theirs != 1) {
        throw new InputException(
            "%s: the shapes %s and %s cannot be broadcast together"
                .formatted(function.label(), shape(), other.shape()));
      }
    }
    return new Array(
        program,
        terms().elementwise(function, term, other.term),
        Math.max(dimensions, other.dimensions));
  }

  /** Element by element, {@code this + other}. */
  public Array plus(Array other) {
    return elementwise(BuiltIn.ADD, other);
  }

  /** The same with a number, which leaves the precision as it is. */
  public Array plus(double number) {
    return plus(program.number(number));
  }

  /** Element by element, {@code this - other}. */
  public Array minus(Array other) {
    return elementwise(BuiltIn.SUBTRACT, other);
  }

  /** The same with a number. */
  public Array minus(double number) {
    return minus(program.number(number));
  }

  /** Element by element, {@code this * other}. */
  public Array times(Array other) {
    return elementwise(BuiltIn.MULTIPLY, other);
  }

  /** The same with a number. */
  public Array times(double number) {
    return times(program.number(number));
  }

  /** Element by element, {@code this / other}. */
  public Array dividedBy(Array other) {
    return elementwise(BuiltIn.DIVIDE, other);
  }

  /** The same with a number. */
  public Array dividedBy(double number) {
    return dividedBy(program.number(number));
  }

  /** Element by element, {@code this ** exponent}. */
  public Array power(Array exponent) {
    return elementwise(BuiltIn.POWER, exponent);
  }

  /** The same with a number. */
  public Array power(double exponent) {
    return power(program.number(exponent));
  }

  /** Element by element, {@code -this}. */
  public Array negated() {
    return elementwise(BuiltIn.NEGATIVE);
  }

  /** Its elements in another type. A real type drops the imaginary parts. */
  public Array as(ElementType type) {
    return like(terms().cast(term, type));
  }

  /**
   * Your own function of each element of a real array. It must be pure, and workers call it at
   * once.
   *
   * @param name names it in reports and in a plan's identity, so change it when the function
   *     changes
   */
  public Array map(String name, DoubleUnaryOperator function) {
    requireReal(name);
    return elementwise(new Function.Custom(name, (x, _) -> function.applyAsDouble(x)));
  }

  /** The same for a function of two arrays, which are broadcast. */
  public Array map(String name, Array other, DoubleBinaryOperator function) {
    requireReal(name);
    other.requireReal(name);
    return elementwise(new Function.Custom(name, function), other);
  }

  /** A matrix with its axes swapped, which takes no pass of its own. Any other array is itself. */
  public Array transposed() {
    return dimensions == 2 ? like(terms().transpose(term)) : this;
  }

  /**
   * The product {@code this @ other} of real arrays. A vector is a row on the left, and a column on
   * the right.
   */
  public Array matmul(Array other) {
    program.requireOwn(other);
    requireReal("matmul");
    other.requireReal("matmul");
    Terms terms = terms();
    Term right = other.dimensions == 1 ? terms.transpose(other.term) : other.term;
    if (dimensions == 0 || other.dimensions == 0 || term.columns != right.rows) {
      throw new InputException(
          "matmul: the shapes %s and %s cannot be multiplied".formatted(shape(), other.shape()));
    }
    Term product = new LinearAlgebra(terms).product(term, right);
    return new Array(
        program,
        other.dimensions == 1 ? terms.transpose(product) : product,
        dimensions + other.dimensions - 2);
  }

  /** The sum of all elements. */
  public Array sum() {
    return reduce(Reducer.SUM);
  }

  /** The sums along an axis, which disappears. */
  public Array sum(int axis) {
    return sum(axis, false);
  }

  /**
   * The same, but the axis may stay with an extent of 1, so that the result broadcasts along it.
   */
  public Array sum(int axis, boolean keepsAxis) {
    return reduce(Reducer.SUM, "sum", axis, keepsAxis);
  }

  /** The mean of all elements. */
  public Array mean() {
    return sum().dividedBy((double) term.elements());
  }

  /** The means along an axis. */
  public Array mean(int axis) {
    return mean(axis, false);
  }

  /** The same, but the axis may stay. */
  public Array mean(int axis, boolean keepsAxis) {
    return reduce(Reducer.SUM, "mean", axis, keepsAxis)
        .dividedBy(term.extent(termAxis("mean", axis)));
  }

  /** The greatest element, or NaN if there is one. */
  public Array max() {
    return reduce(Reducer.MAX);
  }

  /** The greatest elements along an axis. */
  public Array max(int axis) {
    return max(axis, false);
  }

  /** The same, but the axis may stay. */
  public Array max(int axis, boolean keepsAxis) {
    return reduce(Reducer.MAX, "max", axis, keepsAxis);
  }

  /** The least element, or NaN if there is one. */
  public Array min() {
    return reduce(Reducer.MIN);
  }

  /** The least elements along an axis. */
  public Array min(int axis) {
    return min(axis, false);
  }

  /** The same, but the axis may stay. */
  public Array min(int axis, boolean keepsAxis) {
    return reduce(Reducer.MIN, "min", axis, keepsAxis);
  }

  private Array reduce(Reducer reducer) {
    return new Array(program, terms().reduce(reducer, term, Reduction.WHOLE), 0);
  }

  private Array reduce(Reducer reducer, String step, int axis, boolean keepsAxis) {
    int along = termAxis(step, axis);
    Term vector = terms().reduce(reducer, term, along);
    return keepsAxis
        ? like(terms().along(vector, 1 - along))
        : new Array(program, vector, dimensions - 1);
  }

  /** Its name or step, its type and its shape. */
  @Override
  public String toString() {
    return term.label() + ": " + type() + " " + shape();
  }
}
