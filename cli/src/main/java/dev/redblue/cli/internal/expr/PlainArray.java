package dev.redblue.cli.internal.expr;

/** A matrix of doubles in rows, of which a vector is one. A real one has no imaginary parts. */
final class PlainArray {
  final int rows;
  final int columns;
  final double[] re;
  final double[] im;

  PlainArray(int rows, int columns, boolean complex) {
    this(rows, columns, new double[rows * columns], new double[complex ? rows * columns : 0]);
  }

  private PlainArray(int rows, int columns, double[] re, double[] im) {
    this.rows = rows;
    this.columns = columns;
    this.re = re;
    this.im = im;
  }

  boolean isComplex() {
    return im.length > 0;
  }

  Complex get(int index) {
    return new Complex(re[index], isComplex() ? im[index] : 0);
  }

  void set(int index, Complex value) {
    re[index] = value.re();
    if (isComplex()) {
      im[index] = value.im();
    }
  }

  /** The index of the element that broadcasting puts in a place. */
  int broadcast(int row, int column) {
    return (rows == 1 ? 0 : row) * columns + (columns == 1 ? 0 : column);
  }

  /** The same elements in the same memory, in other rows. */
  PlainArray reshaped(int newRows, int newColumns) {
    if ((long) newRows * newColumns != re.length) {
      throw new IllegalStateException(
          "%d elements cannot be %d x %d".formatted(re.length, newRows, newColumns));
    }
    return new PlainArray(newRows, newColumns, re, im);
  }

  PlainArray copy() {
    return new PlainArray(rows, columns, re.clone(), im.clone());
  }

  PlainArray transposed() {
    PlainArray result = new PlainArray(columns, rows, isComplex());
    for (int row = 0; row < rows; row++) {
      for (int column = 0; column < columns; column++) {
        result.set(column * rows + row, get(row * columns + column));
      }
    }
    return result;
  }

  /** The largest absolute part, or NaN if there is one. */
  double largest() {
    double largest = 0;
    for (int i = 0; i < re.length; i++) {
      largest = Math.max(largest, Math.max(Math.abs(re[i]), isComplex() ? Math.abs(im[i]) : 0));
    }
    return largest;
  }
}
