package dev.redblue.cli.data;

import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.support.MatrixMarket;
import dev.redblue.scheduler.support.MatrixMarket.Symmetry;
import java.io.IOException;
import java.io.Writer;

/** Matrix Market files as dense matrices. */
final class MatrixMarketData {
  private MatrixMarketData() {}

  static Data read(MatrixMarket matrix, Storage storage) {
    Shape shape = Shape.matrix(matrix.rows(), matrix.columns()).withComplex(matrix.isComplex());
    Data data;
    try {
      data = storage.zeros(shape);
    } catch (InputException e) {
      throw matrix.error(String.valueOf(e.getMessage()));
    }
    Symmetry symmetry = matrix.symmetry();
    while (matrix.next()) {
      long at = shape.index(matrix.row(), matrix.column());
      if (symmetry != Symmetry.GENERAL && data.get(at) != 0) {
        throw matrix.error(MatrixMarket.storedTwice(matrix.row(), matrix.column()));
      }
      data.add(matrix.row(), matrix.column(), matrix.real(), matrix.imaginary());
      if (symmetry != Symmetry.GENERAL && matrix.row() != matrix.column()) {
        data.add(
            matrix.column(),
            matrix.row(),
            symmetry == Symmetry.SKEW ? -matrix.real() : matrix.real(),
            symmetry == Symmetry.SYMMETRIC ? matrix.imaginary() : -matrix.imaginary());
      }
    }
    return data;
  }

  static void write(Writer out, Data data) throws IOException {
    Shape shape = data.shape();
    out.write(
        "%%MatrixMarket matrix array " + (shape.complex() ? "complex" : "real") + " general\n");
    out.write(shape.rows() + " " + shape.columns() + "\n");
    for (int column = 0; column < shape.columns(); column++) {
      for (int row = 0; row < shape.rows(); row++) {
        long at = shape.index(row, column);
        out.write(data.get(at) + (shape.complex() ? " " + data.get(at + 1) : "") + "\n");
      }
    }
  }
}
