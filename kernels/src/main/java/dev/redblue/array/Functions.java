package dev.redblue.array;

import dev.redblue.kernels.internal.elementwise.Function.BuiltIn;
import dev.redblue.kernels.internal.stencil.JacobiOperation;
import dev.redblue.kernels.internal.term.LinearAlgebra;
import dev.redblue.kernels.internal.term.Term;
import dev.redblue.kernels.internal.term.Transforms;
import dev.redblue.kernels.internal.trisolve.SparseSolveOperation;
import dev.redblue.scheduler.InputException;

/**
 * The functions on {@link Array}s, for static import. Each means what its namesake in NumPy or
 * SciPy does.
 *
 * <p>Transforms work along the last axis unless told otherwise. The forward ones have a negative
 * exponent, and the inverse ones divide by the length. Given a length, they first cut the array off
 * or pad it with zeros. Transforms, factors and solves compute in double precision, whatever their
 * type.
 */
public final class Functions {
  private Functions() {}

  /** The exponential of each element. */
  public static Array exp(Array x) {
    return x.elementwise(BuiltIn.EXP);
  }

  /** The natural logarithm of each element. */
  public static Array log(Array x) {
    return x.elementwise(BuiltIn.LOG);
  }

  /** The square root of each element. */
  public static Array sqrt(Array x) {
    return x.elementwise(BuiltIn.SQRT);
  }

  /** The absolute value of each element, which is real. */
  public static Array abs(Array x) {
    return x.elementwise(BuiltIn.ABS);
  }

  /** The hyperbolic tangent of each element. */
  public static Array tanh(Array x) {
    return x.elementwise(BuiltIn.TANH);
  }

  /** The sine of each element. */
  public static Array sin(Array x) {
    return x.elementwise(BuiltIn.SIN);
  }

  /** The cosine of each element. */
  public static Array cos(Array x) {
    return x.elementwise(BuiltIn.COS);
  }

  /** The real parts. */
  public static Array real(Array x) {
    return x.elementwise(BuiltIn.REAL);
  }

  /** The imaginary parts. */
  public static Array imag(Array x) {
    return x.elementwise(BuiltIn.IMAG);
  }

  /** The complex conjugates. */
  public static Array conj(Array x) {
    return x.elementwise(BuiltIn.CONJ);
  }

  /** The greater of two elements, or NaN if one is. */
  public static Array maximum(Array x, Array y) {
    return x.elementwise(BuiltIn.MAXIMUM, y);
  }

  /** The same with a number. */
  public static Array maximum(Array x, double number) {
    return maximum(x, x.program.number(number));
  }

  /** The lesser of two elements, or NaN if one is. */
  public static Array minimum(Array x, Array y) {
    return x.elementwise(BuiltIn.MINIMUM, y);
  }

  /** The same with a number. */
  public static Array minimum(Array x, double number) {
    return minimum(x, x.program.number(number));
  }

  /**
   * The lower triangle L for which {@code L @ L.T} is a real matrix, of which only the lower
   * triangle is read. A run on one that is not positive definite ends with an {@link
   * InputException}.
   */
  public static Array cholesky(Array a) {
    requireSquare("cholesky", a);
    return a.like(new LinearAlgebra(a.terms()).cholesky(a.term));
  }

  /** The x for which the lower or the upper triangle of a, times x, is a vector or a matrix b. */
  public static Array solveTriangular(Array a, Array b, boolean lower) {
    a.program.requireOwn(b);
    requireSquare("solve_triangular", a);
    Term sides = rightHandSides(a.shape(), b);
    return solution(b, new LinearAlgebra(a.terms()).solve(a.term, sides, lower));
  }

  /** The same for a sparse lower triangle. The result is {@code float64}. */
  public static Array solveTriangular(SparseTriangle a, Array b) {
    Term sides = rightHandSides(Shape.of(a.size(), a.size()), b);
    Operation solve = new SparseSolveOperation(a.matrix, sides.columns);
    return solution(
        b, b.terms().apply(solve, ElementType.FLOAT64, sides.rows, sides.columns, sides));
  }

  private static void requireSquare(String step, Array a) {
    a.requireReal(step);
    if (a.shape().dimensions() != 2 || a.term.rows != a.term.columns) {
      throw new InputException(step + " takes a square matrix, not the shape " + a.shape());
    }
  }

  private static Term rightHandSides(Shape triangle, Array b) {
    b.requireReal("solve_triangular");
    Term sides = b.shape().dimensions() == 1 ? b.terms().transpose(b.term) : b.term;
    if (b.shape().dimensions() == 0 || sides.rows != triangle.rows()) {
      throw new InputException(
          "solve_triangular: the shapes %s and %s do not fit".formatted(triangle, b.shape()));
    }
    return sides;
  }

  private static Array solution(Array b, Term x) {
    return b.like(b.shape().dimensions() == 1 ? b.terms().transpose(x) : x);
  }

  /**
   * Steps of Jacobi's iteration on a real matrix. In each, an inner element becomes the mean of its
   * four neighbours, and the outermost rows and columns keep their values.
   */
  public static Array jacobi(Array grid, int steps) {
    grid.requireReal("jacobi");
    Term values = matrix("jacobi", grid);
    Operation sweeps = new JacobiOperation(values.rows, values.columns, steps);
    return grid.like(grid.terms().apply(sweeps, values.type, values.rows, values.columns, values));
  }

  private static Term matrix(String step, Array x) {
    if (x.shape().dimensions() != 2) {
      throw new InputException(step + " takes a matrix, not the shape " + x.shape());
    }
    return x.term;
  }

  /** The discrete Fourier transform. */
  public static Array fft(Array x) {
    return fft(x, x.term.columns, -1);
  }

  /** The same for a length, along an axis. */
  public static Array fft(Array x, int length, int axis) {
    return x.like(
        transforms(x).complex(resized("fft", x, length, axis), x.termAxis("fft", axis), false));
  }

  /** The inverse of {@link #fft}. */
  public static Array ifft(Array x) {
    return ifft(x, x.term.columns, -1);
  }

  /** The same for a length, along an axis. */
  public static Array ifft(Array x, int length, int axis) {
    return x.like(
        transforms(x).complex(resized("ifft", x, length, axis), x.termAxis("ifft", axis), true));
  }

  /**
   * The frequencies from 0 to half the length of a real array, at about half the cost of {@link
   * #fft}.
   */
  public static Array rfft(Array x) {
    return rfft(x, x.term.columns, -1);
  }

  /** The same for a length, along an axis. */
  public static Array rfft(Array x, int length, int axis) {
    x.requireReal("rfft");
    return x.like(transforms(x).real(resized("rfft", x, length, axis), x.termAxis("rfft", axis)));
  }

  /** The inverse of {@link #rfft}. Of m frequencies it makes 2 (m - 1) real numbers. */
  public static Array irfft(Array x) {
    return irfft(x, 2 * (x.term.columns - 1), -1);
  }

  /** The same for a length of the result, along an axis. */
  public static Array irfft(Array x, int length, int axis) {
    requireLength("irfft", length);
    return x.like(transforms(x).realInverse(x.term, x.termAxis("irfft", axis), length));
  }

  /** The transform along both axes of a matrix. */
  public static Array fft2(Array x) {
    return fft2(x, x.term.rows, x.term.columns);
  }

  /** The same for two lengths. */
  public static Array fft2(Array x, int rows, int columns) {
    return x.like(transforms(x).complexGrid(resizedGrid("fft2", x, rows, columns), false));
  }

  /** The inverse of {@link #fft2}. */
  public static Array ifft2(Array x) {
    return ifft2(x, x.term.rows, x.term.columns);
  }

  /** The same for two lengths. */
  public static Array ifft2(Array x, int rows, int columns) {
    return x.like(transforms(x).complexGrid(resizedGrid("ifft2", x, rows, columns), true));
  }

  /** {@link #rfft} along the rows of a real matrix, and then {@link #fft} down its columns. */
  public static Array rfft2(Array x) {
    return rfft2(x, x.term.rows, x.term.columns);
  }

  /** The same for two lengths. */
  public static Array rfft2(Array x, int rows, int columns) {
    x.requireReal("rfft2");
    Term half = transforms(x).real(resizedGrid("rfft2", x, rows, columns), 1);
    return x.like(transforms(x).complex(half, 0, false));
  }

  /** The inverse of {@link #rfft2}. */
  public static Array irfft2(Array x) {
    return irfft2(x, x.term.rows, 2 * (x.term.columns - 1));
  }

  /** The same for two lengths. */
  public static Array irfft2(Array x, int rows, int columns) {
    requireLength("irfft2", columns);
    Term half = transforms(x).complex(resizedGrid("irfft2", x, rows, columns / 2 + 1), 0, true);
    return x.like(transforms(x).realInverse(half, 1, columns));
  }

  private static Transforms transforms(Array x) {
    return new Transforms(x.terms());
  }

  private static void requireLength(String step, int length) {
    if (length < 1) {
      throw new InputException(step + " needs a length of at least 1, not " + length);
    }
  }

  private static Term resized(String step, Array x, int length, int axis) {
    requireLength(step, length);
    return x.terms().resize(x.term, x.termAxis(step, axis), length);
  }

  private static Term resizedGrid(String step, Array x, int rows, int columns) {
    matrix(step, x);
    return resized(step, x.like(resized(step, x, rows, 0)), columns, 1);
  }
}
