package dev.redblue.array;

import java.util.function.BinaryOperator;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;

/** A matrix of complex doubles, with every operation by its definition. */
record Plain(int rows, int columns, Complex[] values) {
  record Complex(double re, double im) {
    static final Complex ZERO = new Complex(0, 0);

    static Complex real(double re) {
      return new Complex(re, 0);
    }

    Complex plus(Complex other) {
      return new Complex(re + other.re, im + other.im);
    }

    Complex minus(Complex other) {
      return new Complex(re - other.re, im - other.im);
    }

    Complex times(Complex other) {
      return new Complex(re * other.re - im * other.im, re * other.im + im * other.re);
    }

    Complex over(Complex other) {
      return times(other.conjugate()).times(real(1 / (other.abs() * other.abs())));
    }

    Complex conjugate() {
      return new Complex(re, -im);
    }

    double abs() {
      return Math.hypot(re, im);
    }
  }

  interface Elements {
    Complex at(int row, int column);
  }

  static Plain of(int rows, int columns, Elements elements) {
    Complex[] values = new Complex[rows * columns];
    for (int i = 0; i < values.length; i++) {
      values[i] = elements.at(i / columns, i % columns);
    }
    return new Plain(rows, columns, values);
  }

  /** An axis of extent 1 is broadcast. */
  Complex at(int row, int column) {
    return values[(rows == 1 ? 0 : row) * columns + (columns == 1 ? 0 : column)];
  }

  double largest() {
    double largest = 0;
    for (Complex value : values) {
      largest = Math.max(largest, value.abs());
    }
    return largest;
  }

  Plain map(UnaryOperator<Complex> function) {
    return of(rows, columns, (i, j) -> function.apply(at(i, j)));
  }

  Plain zip(Plain other, BinaryOperator<Complex> function) {
    return of(
        Math.max(rows, other.rows),
        Math.max(columns, other.columns),
        (i, j) -> function.apply(at(i, j), other.at(i, j)));
  }

  Plain transposed() {
    return of(columns, rows, (i, j) -> at(j, i));
  }

  private static Complex fold(
      int count, IntFunction<Complex> terms, BinaryOperator<Complex> function) {
    Complex result = terms.apply(0);
    for (int i = 1; i < count; i++) {
      result = function.apply(result, terms.apply(i));
    }
    return result;
  }

  /** Each row to one element. */
  Plain reduce(BinaryOperator<Complex> function) {
    return of(rows, 1, (i, _) -> fold(columns, j -> at(i, j), function));
  }

  Plain product(Plain other) {
    return of(
        rows,
        other.columns,
        (i, j) -> fold(columns, p -> at(i, p).times(other.at(p, j)), Complex::plus));
  }

  Plain resized(int length) {
    return of(rows, length, (i, j) -> j < columns ? at(i, j) : Complex.ZERO);
  }

  /** Along each row. */
  Plain transform(boolean inverse) {
    Complex[] roots = new Complex[columns];
    for (int i = 0; i < columns; i++) {
      double angle = (inverse ? 2 : -2) * Math.PI * i / columns;
      roots[i] =
          new Complex(Math.cos(angle), Math.sin(angle))
              .times(Complex.real(inverse ? 1.0 / columns : 1));
    }
    return of(
        rows,
        columns,
        (i, k) ->
            fold(
                columns,
                n -> at(i, n).times(roots[(int) ((long) n * k % columns)]),
                Complex::plus));
  }

  Plain realInverse(int length) {
    Plain half = resized(length / 2 + 1);
    Plain whole =
        of(
            rows,
            length,
            (i, k) -> 2 * k <= length ? half.at(i, k) : half.at(i, length - k).conjugate());
    return whole.transform(true).map(value -> Complex.real(value.re));
  }

  Plain cholesky() {
    double[][] l = new double[rows][rows];
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j <= i; j++) {
        double rest = at(i, j).re;
        for (int p = 0; p < j; p++) {
          rest -= l[i][p] * l[j][p];
        }
        l[i][j] = i == j ? Math.sqrt(rest) : rest / l[j][j];
      }
    }
    return of(rows, rows, (i, j) -> Complex.real(l[i][j]));
  }

  Plain solve(Plain b, boolean lower) {
    double[][] x = new double[rows][b.columns];
    for (int done = 0; done < rows; done++) {
      int i = lower ? done : rows - 1 - done;
      for (int j = 0; j < b.columns; j++) {
        double rest = b.at(i, j).re;
        for (int p = lower ? 0 : i + 1; p < (lower ? i : rows); p++) {
          rest -= at(i, p).re * x[p][j];
        }
        x[i][j] = rest / at(i, i).re;
      }
    }
    return of(rows, b.columns, (i, j) -> Complex.real(x[i][j]));
  }

  Plain jacobi(int steps) {
    if (steps == 0) {
      return this;
    }
    return of(
            rows,
            columns,
            (i, j) ->
                i == 0 || j == 0 || i == rows - 1 || j == columns - 1
                    ? at(i, j)
                    : Complex.real(
                        (at(i - 1, j).re + at(i + 1, j).re + at(i, j - 1).re + at(i, j + 1).re)
                            / 4))
        .jacobi(steps - 1);
  }
}
