package dev.redblue.cli.data;

/**
 * The form of a matrix or a vector.
 *
 * @param rows the rows, or a vector's length
 * @param columns the columns, and 1 for a vector
 * @param vector whether it has one dimension, which only NumPy's files can say
 * @param complex whether each element is two doubles
 */
public record Shape(int rows, int columns, boolean vector, boolean complex) {
  /** A real matrix. */
  public static Shape matrix(int rows, int columns) {
    return new Shape(rows, columns, false, false);
  }

  /** A real vector. */
  public static Shape vector(int length) {
    return new Shape(length, 1, true, false);
  }

  /** This shape with real or complex elements. */
  public Shape withComplex(boolean isComplex) {
    return new Shape(rows, columns, vector, isComplex);
  }

  /** The doubles in one element. */
  public int parts() {
    return complex ? 2 : 1;
  }

  /** The doubles in all. */
  public long doubles() {
    return (long) rows * columns * parts();
  }

  /** The index of an element's first double. */
  public long index(int row, int column) {
    return ((long) row * columns + column) * parts();
  }

  @Override
  public String toString() {
    return vector ? "a vector of " + rows : rows + " x " + columns;
  }
}
