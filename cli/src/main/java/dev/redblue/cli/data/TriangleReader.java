package dev.redblue.cli.data;

import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.Limits;
import dev.redblue.scheduler.support.CompressedRows;
import dev.redblue.scheduler.support.IntList;
import dev.redblue.scheduler.support.MatrixMarket;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;

/** Collects the entries of one file's matrix into the lower triangle of a solve. */
final class TriangleReader implements DataSource.Target<Triangle> {
  /** An entry is two ints and a double, as it is collected and again in the finished arrays. */
  private static final int DOUBLES_PER_ENTRY = 4;

  private final Path file;
  private final Storage storage;
  private final Consumer<String> notes;
  private final IntList rows = new IntList();
  private final IntList columns = new IntList();
  private final DoubleStream.Builder values = DoubleStream.builder();

  TriangleReader(Path file, Storage storage, Consumer<String> notes) {
    this.file = file;
    this.storage = storage;
    this.notes = notes;
  }

  @Override
  public Triangle of(TypedData typed) {
    Data dense = typed.data();
    Shape shape = dense.shape();
    requireRealAndSquare(shape);
    for (int row = 0; row < shape.rows(); row++) {
      for (int column = 0; column < shape.columns(); column++) {
        add(row, column, dense.get(shape.index(row, column)));
      }
    }
    return collected(shape.rows());
  }

  @Override
  public Triangle of(SparseNpz sparse) {
    requireRealAndSquare(sparse.shape());
    try {
      storage.requireHeapRoom((long) DOUBLES_PER_ENTRY * sparse.entries());
    } catch (InputException e) {
      throw new InputException(
          "%s: its %d entries do not fit in the heap; REDBLUE_JAVA_OPTS=-Xmx... enlarges it"
              .formatted(file, sparse.entries()),
          e);
    }
    sparse.forEach((row, column, real, _) -> add(row, column, real));
    return collected(sparse.shape().rows());
  }

  @Override
  public Triangle of(MatrixMarket matrix) {
    CompressedRows stored = CompressedRows.lowerTriangle(matrix, true, notes);
    int[] ofEntries = new int[stored.values().length];
    for (int row = 0; row < stored.rows(); row++) {
      Arrays.fill(ofEntries, stored.rowStarts()[row], stored.rowStarts()[row + 1], row);
    }
    return new Triangle(file, stored.rows(), ofEntries, stored.columns(), stored.values());
  }

  private void requireRealAndSquare(Shape shape) {
    if (shape.complex()) {
      throw new InputException(file + ": it is complex, but only an FFT takes complex numbers");
    } else if (shape.rows() != shape.columns()) {
      throw new InputException(file + ": it is " + shape + ", but L must be square");
    } else if (shape.rows() > Limits.NODES) {
      throw new InputException(
          file + ": a lower triangle may have at most " + Limits.NODES + " rows");
    }
  }

  private void add(int row, int column, double value) {
    if (value != 0) {
      rows.add(row);
      columns.add(column);
      values.add(value);
    }
  }

  private Triangle collected(int size) {
    return new Triangle(file, size, rows.toArray(), columns.toArray(), values.build().toArray());
  }
}
