package dev.redblue.cli.data;

import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.support.MatrixMarket;
import dev.redblue.scheduler.support.WholeFile;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.Locale;
import java.util.function.Consumer;

/** Reads data by a file's content, and writes it by the file's extension. */
public final class DataFiles {
  private DataFiles() {}

  private enum Format {
    NPY,
    MATRIX_MARKET,
    CSV,
    TSV
  }

  /**
   * Reads a .npy, .npz, Matrix Market or CSV file that holds at least one number. After the file's
   * name and a colon may stand an archive's member, or a table's columns.
   */
  public static Data read(Path path, Storage storage, CsvOptions csv, Consumer<String> notes) {
    return readTyped(path, storage, csv, notes).data();
  }

  /** The same, with the precision that the numbers came in. */
  public static TypedData readTyped(
      Path path, Storage storage, CsvOptions csv, Consumer<String> notes) {
    return requireNumbers(path, DataSource.of(path).read(dense(storage), storage, csv, notes));
  }

  static TypedData requireNumbers(Path path, TypedData typed) {
    Data data = typed.data();
    if (data.shape().doubles() == 0) {
      throw new InputException(path + ": it is " + data.shape() + ", so it holds no numbers");
    }
    return typed;
  }

  static DataSource.Target<TypedData> dense(Storage storage) {
    return new DataSource.Target<>() {
      @Override
      public TypedData of(TypedData dense) {
        return dense;
      }

      @Override
      public TypedData of(SparseNpz sparse) {
        return sparse.toDense(storage);
      }

      @Override
      public TypedData of(MatrixMarket matrix) {
        return new TypedData(MatrixMarketData.read(matrix, storage));
      }
    };
  }

  /** Reads the same files as the matrix of a solve. A sparse one is never made dense. */
  public static Triangle readTriangle(
      Path path, Storage storage, CsvOptions csv, Consumer<String> notes) {
    return DataSource.of(path).read(new TriangleReader(path, storage, notes), storage, csv, notes);
  }

  /** Whether a file is .npy, by its content. A pipe is not looked into, and is taken for text. */
  public static boolean isNpy(Path file) {
    return new DataSource(file, null).isNpy();
  }

  /** Whether a file is .npy or .npz, and so says itself how many dimensions it has. */
  public static boolean isNumPy(Path path) {
    return DataSource.of(path).isNumPy();
  }

  /** Refuses an output file whose extension names no format. */
  public static void requireFormat(Path file) {
    format(file);
  }

  /** Writes the file whole or not at all. Text keeps every bit of each double. */
  public static void write(Path file, Data data) {
    write(file, new TypedData(data));
  }

  /** The same, and a .npy file holds floats if the numbers are floats. */
  public static void write(Path file, TypedData typed) {
    Data data = typed.data();
    switch (format(file)) {
      case NPY -> WholeFile.writeBytes(file, out -> NpyFiles.write(out, typed));
      case MATRIX_MARKET -> WholeFile.writeText(file, out -> MatrixMarketData.write(out, data));
      case CSV -> WholeFile.writeText(file, out -> writeTable(out, data, ','));
      case TSV -> WholeFile.writeText(file, out -> writeTable(out, data, '\t'));
    }
  }

  private static Format format(Path file) {
    return switch (extension(file)) {
      case ".npy" -> Format.NPY;
      case ".mtx" -> Format.MATRIX_MARKET;
      case ".csv" -> Format.CSV;
      case ".tsv" -> Format.TSV;
      default -> {
        if (!WholeFile.isStream(file)) {
          throw new InputException(file + ": a data file ends in .npy, .mtx, .csv or .tsv");
        }
        yield Format.CSV;
      }
    };
  }

  static String extension(Path file) {
    String name = String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
    return name.contains(".") ? name.substring(name.lastIndexOf('.')) : "";
  }

  private static void writeTable(Writer out, Data data, char separator) throws IOException {
    Shape shape = data.shape();
    for (int row = 0; row < shape.rows(); row++) {
      for (int column = 0; column < shape.columns(); column++) {
        long at = shape.index(row, column);
        out.write(Double.toString(data.get(at)));
        if (shape.complex()) {
          String imaginary = Double.toString(data.get(at + 1));
          out.write((imaginary.startsWith("-") ? "" : "+") + imaginary + "j");
        }
        out.write(column + 1 < shape.columns() ? separator : '\n');
      }
    }
  }

  /** The file in a name, which may go on to name a part of it. */
  public static Path fileOf(Path name) {
    return DataSource.of(name).file();
  }
}
