package dev.redblue.cli.data;

import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.io.internal.MatrixMarket;
import dev.redblue.scheduler.io.internal.TextFile;
import dev.redblue.scheduler.io.internal.WholeFile;
import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.function.Consumer;

/** Reads data by a file's content, and writes it by the file's extension. */
public final class DataFiles {
  private static final int SIGNATURE = 8;

  private DataFiles() {}

  private enum Format {
    NPY,
    MATRIX_MARKET,
    CSV,
    TSV
  }

  /** Reads a .npy, Matrix Market or CSV file that holds at least one number. */
  public static Data read(Path file, Storage storage, CsvOptions csv, Consumer<String> notes) {
    Data data;
    try {
      data = isNpy(file) ? NpyFiles.read(file, storage) : readText(file, storage, csv, notes);
    } catch (IOException e) {
      throw TextFile.unreadable(file.toString(), e);
    }
    if (data.shape().doubles() == 0) {
      throw new InputException(file + ": it is " + data.shape() + ", so it holds no numbers");
    }
    return data;
  }

  /** Whether a file is .npy, by its content. A pipe is not looked into, and is taken for text. */
  public static boolean isNpy(Path file) {
    if (!Files.isRegularFile(file)) {
      return false;
    }
    try (InputStream in = Files.newInputStream(file)) {
      return NpyHeader.startsWithMagic(in.readNBytes(SIGNATURE));
    } catch (IOException e) {
      throw TextFile.unreadable(file.toString(), e);
    }
  }

  private static Data readText(Path file, Storage storage, CsvOptions csv, Consumer<String> notes) {
    try (TextFile text = TextFile.open(file)) {
      if (extension(file).equals(".npy")) {
        throw new InputException(file + ": it does not start as a .npy file does");
      }
      String line = "";
      while ((line.isEmpty() || line.startsWith("%")) && text.next()) {
        line = text.line().toString().strip();
        if (line.toLowerCase(Locale.ROOT).contains("matrixmarket")) {
          return MatrixMarketData.read(text, storage);
        }
      }
      if (extension(file).equals(".mtx")) {
        throw text.error(text.number(), MatrixMarket.NO_BANNER);
      }
      return new CsvReader(text, csv, notes).read(storage);
    }
  }

  /** Refuses an output file whose extension names no format. */
  public static void requireFormat(Path file) {
    format(file);
  }

  /** Writes the file whole or not at all. Text keeps every bit of each double. */
  public static void write(Path file, Data data) {
    switch (format(file)) {
      case NPY -> WholeFile.writeBytes(file, out -> NpyFiles.write(out, data));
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

  private static String extension(Path file) {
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
}
