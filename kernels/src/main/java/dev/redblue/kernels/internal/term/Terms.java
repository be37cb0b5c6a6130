package dev.redblue.kernels.internal.term;

import dev.redblue.array.ElementType;
import dev.redblue.array.Operation;
import dev.redblue.array.Shape;
import dev.redblue.kernels.internal.elementwise.Formula;
import dev.redblue.kernels.internal.elementwise.Function;
import dev.redblue.kernels.internal.elementwise.Function.BuiltIn;
import dev.redblue.kernels.internal.elementwise.ScalarLoop;
import dev.redblue.kernels.internal.layout.StridedArray;
import dev.redblue.kernels.internal.reduction.Reducer;
import dev.redblue.kernels.internal.reduction.Reduction;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Makes the terms of one program, each of them once. Its callers have checked the shapes. */
public final class Terms {
  private final Map<Key, Term> made = new HashMap<>();

  private record Key(
      Term.Kind kind, List<Term> operands, ElementType type, int rows, int columns) {}

  /** Starts with none. */
  public Terms() {}

  /** How many terms there are. */
  public int count() {
    return made.size();
  }

  /** A term of any kind. */
  public Term make(Term.Kind kind, ElementType type, int rows, int columns, Term... operands) {
    Key key = new Key(kind, List.of(operands), type, rows, columns);
    int number = made.size();
    return made.computeIfAbsent(
        key, _ -> new Term(number, kind, key.operands, type, rows, columns));
  }

  /** An input. */
  public Term input(String name, ElementType type, Shape shape) {
    return make(new Term.Input(name, shape), type, shape.rows(), shape.columns());
  }

  /** A constant. Its values must not change. */
  public Term constant(StridedArray values) {
    Shape shape = values.shape();
    return make(new Term.Constant(() -> values, 0), values.type(), shape.rows(), shape.columns());
  }

  /** A constant vector of doubles, or of pairs of them, that is made when a plan first needs it. */
  public Term table(ElementType type, int length, long scratchBytes, Supplier<double[]> maker) {
    Supplier<StridedArray> values =
        new Lazy<>(
            () ->
                StridedArray.dense(
                    "a constant", MemorySegment.ofArray(maker.get()), type, Shape.of(length)));
    return make(new Term.Constant(values, scratchBytes), type, 1, length);
  }

  /** A weak real number. */
  public Term number(double value) {
    return make(new Term.Literal(value, 0, true), ElementType.FLOAT64, 1, 1);
  }

  /** The result of an operation. */
  public Term apply(
      Operation operation, ElementType type, int rows, int columns, Term... operands) {
    return make(new Term.Applied(operation), type, rows, columns, operands);
  }

  /** A term with its axes swapped. */
  public Term transpose(Term term) {
    if (term.elements() == 1 || term.kind instanceof Term.Identity) {
      return term;
    }
    return term.kind instanceof Term.Transposed
        ? term.operand()
        : make(new Term.Transposed(), term.type, term.columns, term.rows, term);
  }

  /** A vector along an axis. */
  public Term along(Term vector, int axis) {
    return axis == 0 ? transpose(vector) : vector;
  }

  /** A term cut off, or padded with zeros, along an axis. */
  public Term resize(Term term, int axis, int extent) {
    if (term.extent(axis) == extent) {
      return term;
    }
    int rows = axis == 0 ? extent : term.rows;
    return make(new Term.Resized(), term.type, rows, axis == 1 ? extent : term.columns, term);
  }

  /** A term in another type. A complex one loses its imaginary part in a real type. */
  public Term cast(Term term, ElementType type) {
    return term.type == type && !term.isWeak()
        ? term
        : elementwise(BuiltIn.CAST, type, false, term);
  }

  /** A function of broadcast operands, in the type that NumPy 2 gives it. */
  public Term elementwise(Function function, Term... operands) {
    boolean single = true;
    boolean complex = function == BuiltIn.COMPLEX;
    boolean weak = true;
    for (Term operand : operands) {
      single &= operand.isWeak() || operand.type.isSingle();
      complex |= operand.type.isComplex();
      weak &= operand.isWeak();
    }
    complex &= function != BuiltIn.ABS && function != BuiltIn.REAL && function != BuiltIn.IMAG;
    ElementType type = ElementType.of(single && !weak, complex);
    return elementwise(function, type, weak && isPythons(function), operands);
  }

  /** Python computes these on its own numbers. NumPy's functions give numbers of a fixed type. */
  private static boolean isPythons(Function function) {
    return function instanceof BuiltIn builtIn
        && switch (builtIn) {
          case ADD, SUBTRACT, MULTIPLY, DIVIDE, POWER, NEGATIVE, REAL, IMAG -> true;
          default -> false;
        };
  }

  private Term elementwise(Function function, ElementType type, boolean weak, Term... operands) {
    Formula.Builder formula = new Formula.Builder(type.isSingle());
    List<Formula.Value> numbers = new ArrayList<>();
    int rows = 1;
    int columns = 1;
    for (Term operand : operands) {
      rows = Math.max(rows, operand.rows);
      columns = Math.max(columns, operand.columns);
      if (operand.kind instanceof Term.Literal(double re, double im, _)) {
        numbers.add(formula.literal(re, im, operand.type.isComplex()));
      }
    }
    if (numbers.size() < operands.length) {
      return make(new Term.Elementwise(function), type, rows, columns, operands);
    }
    double[] parts =
        ScalarLoop.evaluate(formula.build(function.expand(formula, numbers), type.isComplex()));
    return make(new Term.Literal(parts[0], parts[1], weak), type, 1, 1);
  }

  /** A reduction along an axis to a vector, or of the {@linkplain Reduction#WHOLE whole}. */
  public Term reduce(Reducer reducer, Term term, int axis) {
    if (term.elements() == 1 || (axis != Reduction.WHOLE && term.extent(axis) == 1)) {
      return along(cast(term, term.type), axis == 1 ? 0 : 1);
    } else if (!term.type.isComplex()) {
      int length = axis == Reduction.WHOLE ? 1 : term.extent(1 - axis);
      return apply(new Reduction(reducer, term.type, axis), term.type, 1, length, term);
    }
    Term realParts = elementwise(BuiltIn.REAL, term);
    Term imaginaryParts = elementwise(BuiltIn.IMAG, term);
    Term re = reduce(reducer, realParts, axis);
    if (reducer != Reducer.SUM) {
      // Complex numbers are ordered by their real parts, and then by their imaginary parts.
      Term loser =
          number(reducer == Reducer.MAX ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY);
      Term best = along(re, axis == 1 ? 0 : 1);
      imaginaryParts = elementwise(BuiltIn.WHERE_EQUAL, realParts, best, imaginaryParts, loser);
    }
    return elementwise(BuiltIn.COMPLEX, re, reduce(reducer, imaginaryParts, axis));
  }
}
