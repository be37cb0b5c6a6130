package dev.redblue.cli.internal.expr;

import dev.redblue.array.Array;
import dev.redblue.array.Functions;
import dev.redblue.array.Shape;
import dev.redblue.array.SparseTriangle;
import dev.redblue.cli.data.Triangle;
import dev.redblue.cli.internal.expr.Step.Pass;
import dev.redblue.cli.internal.expr.Step.Reducer;
import dev.redblue.scheduler.InputException;
import java.math.BigInteger;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The language's functions, with the parameters and defaults that NumPy and SciPy give them. */
record Builtins(Steps steps) {
  static final List<String> NAMES =
      List.of(
          ("exp log sqrt abs tanh sin cos maximum minimum real imag conj sum mean max min eye"
                  + " cholesky solve_triangular fft ifft rfft irfft fft2 ifft2 rfft2 irfft2 jacobi")
              .split(" "));

  private static final Value LAST_AXIS = new Value.Whole(BigInteger.valueOf(-1));

  /** In NumPy and SciPy, keepdims and lower follow parameters that are not here. */
  static Arguments parameters(String name) {
    return switch (name) {
      case "maximum", "minimum" -> new Arguments(name, 2, "x1", "x2");
      case "sum", "mean", "max", "min" -> new Arguments(name, 2, "a", "axis", "keepdims");
      case "eye" -> new Arguments(name, 1, "N");
      case "cholesky" -> new Arguments(name, 1, "a");
      case "solve_triangular" -> new Arguments(name, 2, "a", "b", "lower");
      case "fft", "ifft", "rfft", "irfft" -> new Arguments(name, 3, "a", "n", "axis");
      case "fft2", "ifft2", "rfft2", "irfft2" -> new Arguments(name, 2, "a", "s");
      case "jacobi" -> new Arguments(name, 2, "grid", "steps");
      default -> new Arguments(name, 1, "x");
    };
  }

  Value call(String name, Arguments given) {
    String constant = name.toUpperCase(Locale.ROOT);
    return switch (name) {
      case "maximum", "minimum" ->
          steps.elementwise(
              ElementFunction.valueOf(constant), array(given, "x1"), array(given, "x2"));
      case "sum", "mean", "max", "min" -> reduction(Reducer.valueOf(constant), given);
      case "eye" ->
          steps.add(
              new Step.Identity(), steps.program.eye(given.integer("N", given.required("N"))));
      case "cholesky" -> {
        Step a = array(given, "a");
        yield steps.add(new Step.Cholesky(), Functions.cholesky(a.array), a);
      }
      case "solve_triangular" -> solve(given);
      case "fft", "ifft", "rfft", "irfft" -> transform(name, given);
      case "fft2", "ifft2", "rfft2", "irfft2" -> gridTransform(name, given);
      case "jacobi" -> {
        Step grid = array(given, "grid");
        int count = given.integer("steps", given.required("steps"));
        yield steps.add(new Step.Jacobi(count), Functions.jacobi(grid.array, count), grid);
      }
      default -> unary(ElementFunction.valueOf(constant), given.required("x"));
    };
  }

  private Step array(Arguments given, String name) {
    return steps.array(given.required(name));
  }

  /** NumPy's real and imag only ask a Python number for its parts, which stay Python's. */
  private Value unary(ElementFunction function, Value x) {
    if (x instanceof Value.Scalar number
        && (function == ElementFunction.REAL || function == ElementFunction.IMAG)) {
      return PythonNumbers.real(function.of(number.complex(), number.complex()).re());
    }
    return steps.elementwise(function, steps.array(x));
  }

  private Step reduction(Reducer reducer, Arguments given) {
    Step x = array(given, "a");
    boolean keeps = given.flag("keepdims");
    Value named = given.optional("axis", Value.Word.NONE);
    // NumPy's reductions but the mean let a scalar pass for a vector.
    boolean ofScalar =
        x.shape().dimensions() == 0
            && reducer != Reducer.MEAN
            && (named.equals(LAST_AXIS) || named.equals(new Value.Whole(BigInteger.ZERO)));
    if (named != Value.Word.NONE && !ofScalar) {
      List<Value> items = named instanceof Value.Tuple tuple ? tuple.items() : List.of(named);
      List<Integer> axes = items.stream().map(item -> axis(given, x, item)).toList();
      if (axes.isEmpty() || axes.stream().distinct().count() < axes.size()) {
        throw given.error("axis must name at least one axis, and none twice");
      } else if (axes.size() == 1) {
        return reduce(reducer, x, axes.getFirst(), keeps);
      }
    }
    if (keeps && x.shape().dimensions() > 0) {
      Step rows = reduce(reducer, x, 1, true);
      return x.shape().dimensions() == 1 ? rows : reduce(reducer, rows, 0, true);
    }
    Array whole =
        switch (reducer) {
          case SUM -> x.array.sum();
          case MEAN -> x.array.mean();
          case MAX -> x.array.max();
          case MIN -> x.array.min();
        };
    return steps.add(new Step.Reduce(reducer, Step.Reduce.WHOLE), whole, x);
  }

  private Step reduce(Reducer reducer, Step x, int axis, boolean keeps) {
    Array reduced =
        switch (reducer) {
          case SUM -> x.array.sum(axis - 2, keeps);
          case MEAN -> x.array.mean(axis - 2, keeps);
          case MAX -> x.array.max(axis - 2, keeps);
          case MIN -> x.array.min(axis - 2, keeps);
        };
    return steps.add(new Step.Reduce(reducer, axis), reduced, x);
  }

  /** The axis of a matrix: 0 or 1. Less 2, it counts from the last, in a vector too. */
  private static int axis(Arguments given, Step x, Value named) {
    int axis = given.integer("axis", named);
    int dimensions = x.shape().dimensions();
    if (axis < -dimensions || axis >= dimensions) {
      throw given.error(x.describe() + " has no axis " + axis);
    }
    return Math.floorMod(axis, dimensions) + 2 - dimensions;
  }

  private Step solve(Arguments given) {
    boolean lower = given.flag("lower");
    Step b = array(given, "b");
    if (lower && given.required("a") instanceof Value.Unread(Operand operand)) {
      Optional<Triangle> triangle;
      Optional<SparseTriangle> matrix;
      try {
        triangle = operand.triangle();
        matrix = triangle.map(Triangle::matrix);
      } catch (InputException e) {
        throw new Steps.OperandException(e);
      }
      if (triangle.isPresent()) {
        Array solution = Functions.solveTriangular(matrix.orElseThrow(), b.array);
        return steps.add(new Step.SparseSolve(triangle.get()), solution, b);
      }
    }
    Step a = array(given, "a");
    Array solution = Functions.solveTriangular(a.array, b.array, lower);
    if (!lower && a.action instanceof Step.Given(Operand operand) && isSparseAndLower(operand)) {
      throw given.error(operand.name() + " is a sparse lower triangle, so pass lower=True");
    }
    return steps.add(new Step.Solve(lower), solution, a, b);
  }

  /** Of such a matrix, the default would use nothing but the diagonal. */
  private static boolean isSparseAndLower(Operand operand) {
    if (!operand.isSparse()) {
      return false;
    }
    Elements elements = new Elements(operand.values(), operand.type());
    long size = operand.shape().rows();
    boolean below = false;
    for (long i = 0; i < size * size; i++) {
      if (elements.re(i) != 0 && i % size > i / size) {
        return false;
      }
      below |= elements.re(i) != 0 && i % size < i / size;
    }
    return below;
  }

  private Step transform(String name, Arguments given) {
    Step x = array(given, "a");
    int axis = axis(given, x, given.optional("axis", LAST_AXIS));
    int extent = axis == 0 ? x.shape().rows() : x.shape().columns();
    Value n = given.optional("n", Value.Word.NONE);
    int usual = name.equals("irfft") ? 2 * (extent - 1) : extent;
    int length = n == Value.Word.NONE ? usual : given.integer("n", n);
    Array result =
        switch (name) {
          case "fft" -> Functions.fft(x.array, length, axis - 2);
          case "ifft" -> Functions.ifft(x.array, length, axis - 2);
          case "rfft" -> Functions.rfft(x.array, length, axis - 2);
          default -> Functions.irfft(x.array, length, axis - 2);
        };
    Pass pass = new Pass(axis, length, name.startsWith("i"), name.contains("r"));
    return steps.add(new Step.Transform(List.of(pass)), result, x);
  }

  private Step gridTransform(String name, Arguments given) {
    Step x = array(given, "a");
    Shape shape = x.shape();
    int rows = shape.rows();
    int columns = name.equals("irfft2") ? 2 * (shape.columns() - 1) : shape.columns();
    Value s = given.optional("s", Value.Word.NONE);
    if (s instanceof Value.Tuple(List<Value> sides) && sides.size() == 2) {
      rows = side(given, sides.getFirst(), shape.rows());
      columns = side(given, sides.getLast(), shape.columns());
    } else if (s != Value.Word.NONE) {
      throw given.error("s must be (rows, columns), not " + s.describe());
    }
    Array result =
        switch (name) {
          case "fft2" -> Functions.fft2(x.array, rows, columns);
          case "ifft2" -> Functions.ifft2(x.array, rows, columns);
          case "rfft2" -> Functions.rfft2(x.array, rows, columns);
          default -> Functions.irfft2(x.array, rows, columns);
        };
    boolean inverse = name.startsWith("i");
    List<Pass> passes =
        List.of(
            new Pass(1, columns, inverse, name.contains("r")), new Pass(0, rows, inverse, false));
    return steps.add(new Step.Transform(inverse ? passes.reversed() : passes), result, x);
  }

  /** NumPy takes -1 for the operand's own extent. */
  private static int side(Arguments given, Value value, int extent) {
    int side = given.integer("each side in s", value);
    return side == -1 ? extent : side;
  }
}
