package dev.redblue.cli.data;

import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.support.MatrixMarket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A data file with the dimensions that NumPy and SciPy would read it in: a table of one row or
 * column is a vector, and one of a single cell a scalar. It is read when first asked for.
 */
public final class ArrayFile {
  private final Path path;
  private final Storage storage;
  private final CsvOptions csv;
  private final Consumer<String> notes;
  private @Nullable TypedData dense;
  private @Nullable Triangle triangle;
  private boolean sparse;
  private boolean wasRead;

  /** Takes the names that {@link DataFiles#read} takes. */
  public ArrayFile(Path path, Storage storage, CsvOptions csv, Consumer<String> notes) {
    this.path = path;
    this.storage = storage;
    this.csv = csv;
    this.notes = notes;
  }

  /** All its elements, which are not kept here, so that a narrower copy can replace them. */
  public TypedData takeDense() {
    if (dense == null) {
      read(false);
    }
    TypedData taken = Objects.requireNonNull(dense);
    dense = null;
    return taken;
  }

  /** Whether what was read of it listed only some entries. */
  public boolean isSparse() {
    return sparse;
  }

  /** Its entries, if it is sparse and real. */
  public Optional<Triangle> triangle() {
    if (triangle == null && (sparse || !wasRead)) {
      read(true);
    }
    return Optional.ofNullable(triangle);
  }

  private void read(boolean keepsSparse) {
    DataSource source = DataSource.of(path);
    if (wasRead && !Files.isRegularFile(source.file())) {
      throw new InputException(path + ": a pipe cannot serve as both a sparse and a dense matrix");
    }
    wasRead = true;
    DataSource.Target<TypedData> toDense = DataFiles.dense(storage);
    TriangleReader toTriangle = new TriangleReader(path, storage, notes);
    DataSource.Target<Object> either =
        new DataSource.Target<>() {
          @Override
          public Object of(TypedData data) {
            return source.isNumPy() ? data : squeezed(data);
          }

          @Override
          public Object of(SparseNpz matrix) {
            sparse = !matrix.shape().complex();
            return sparse && keepsSparse ? toTriangle.of(matrix) : toDense.of(matrix);
          }

          @Override
          public Object of(MatrixMarket matrix) {
            sparse = matrix.isSparse() && !matrix.isComplex();
            return sparse && keepsSparse ? toTriangle.of(matrix) : toDense.of(matrix);
          }
        };
    Object content = source.read(either, storage, csv, notes);
    if (content instanceof TypedData data) {
      dense = DataFiles.requireNumbers(path, data);
    } else {
      triangle = (Triangle) content;
    }
  }

  private static TypedData squeezed(TypedData table) {
    Shape shape = table.data().shape();
    if (shape.rows() != 1 && shape.columns() != 1) {
      return table;
    }
    int length = shape.rows() * shape.columns();
    Shape fewer = Shape.vector(length).withComplex(shape.complex());
    return new TypedData(new Data(fewer, table.data().values()), table.epsilon(), length == 1);
  }
}
