package dev.redblue.cli.data;

import dev.redblue.kernels.support.NpyFormat;
import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.support.MatrixMarket;
import dev.redblue.scheduler.support.Messages;
import dev.redblue.scheduler.support.TextFile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A data file as the user names it, FILE or FILE:PART. Its content chooses its reader.
 *
 * @param file the file
 * @param part an archive's member or a table's columns, if only they are wanted
 */
record DataSource(Path file, @Nullable String part) {
  private static final int SIGNATURE = 8;

  /** What is made of a matrix, in each of the forms that a file may hold it in. */
  interface Target<T> {
    T of(TypedData dense);

    T of(SparseNpz sparse);

    T of(MatrixMarket matrix);
  }

  /** A file that really has a colon in its name keeps it. */
  static DataSource of(Path path) {
    String text = path.toString();
    if (!Files.exists(path)) {
      for (int at = text.lastIndexOf(':'); at > 0; at = text.lastIndexOf(':', at - 1)) {
        Path file = Path.of(text.substring(0, at));
        if (Files.exists(file) && !Files.isDirectory(file)) {
          return new DataSource(file, text.substring(at + 1));
        }
      }
    }
    return new DataSource(path, null);
  }

  boolean isNpy() {
    return NpyFormat.startsWithMagic(signature());
  }

  boolean isNumPy() {
    byte[] start = signature();
    return NpyFormat.startsWithMagic(start) || NpzArchive.startsWithMagic(start);
  }

  <T> T read(Target<T> target, Storage storage, CsvOptions csv, Consumer<String> notes) {
    byte[] start = signature();
    try {
      if (NpyFormat.startsWithMagic(start)) {
        requireWhole();
        return target.of(NpyFiles.read(file, storage));
      } else if (NpzArchive.startsWithMagic(start)) {
        try (NpzArchive archive = NpzArchive.open(file)) {
          return part == null && SparseNpz.isIn(archive)
              ? target.of(new SparseNpz(archive))
              : target.of(archive.dense(part, storage));
        }
      }
    } catch (IOException e) {
      throw TextFile.unreadable(file.toString(), e);
    }
    return readText(target, storage, csv, notes);
  }

  private <T> T readText(
      Target<T> target, Storage storage, CsvOptions csv, Consumer<String> notes) {
    String extension = DataFiles.extension(file);
    try (TextFile text = TextFile.open(file)) {
      if (extension.equals(".npy") || extension.equals(".npz")) {
        throw new InputException(file + ": it does not start as a " + extension + " file does");
      }
      String line = "";
      boolean announced = false;
      while ((line.isEmpty() || line.startsWith("%")) && text.next()) {
        line = text.line().toString().strip().toLowerCase(Locale.ROOT);
        if (line.contains("matrixmarket")) {
          requireWhole();
          return target.of(new MatrixMarket(text));
        }
        announced |= MissingBanner.isAnnouncedBy(line);
      }
      if (extension.equals(".mtx")) {
        throw text.error(text.number(), MatrixMarket.NO_BANNER);
      } else if (announced && csv.header == null && MissingBanner.isSizeLine(line)) {
        throw text.error(text.number(), MissingBanner.REFUSAL);
      }
      List<String> columns = part == null ? csv.useColumns() : List.of(part.split(",", -1));
      return target.of(new TypedData(new CsvReader(text, csv, columns, notes).read(storage)));
    }
  }

  private void requireWhole() {
    if (part != null) {
      throw new InputException(
          "%s: %s cannot be picked from it; only a .npz archive has members, and only a table columns"
              .formatted(file, Messages.quote(part)));
    }
  }

  /** A pipe is not looked into, and is taken for text. */
  private byte[] signature() {
    if (!Files.isRegularFile(file)) {
      return new byte[0];
    }
    try (InputStream in = Files.newInputStream(file)) {
      return in.readNBytes(SIGNATURE);
    } catch (IOException e) {
      throw TextFile.unreadable(file.toString(), e);
    }
  }
}
