package dev.redblue.scheduler.support;

import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.Limits;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.regex.Pattern;

/** Steps through the entries that a Matrix Market file stores, in either of its layouts. */
public final class MatrixMarket {
  /** The refusal of a file without a first line. */
  public static final String NO_BANNER =
      "expected a banner first, such as '%%MatrixMarket matrix coordinate real general'";

  private static final Pattern BANNER = Pattern.compile("%++\\s*+matrixmarket\\s++matrix\\s");

  /** How the entries above the diagonal follow from those below. */
  public enum Symmetry {
    GENERAL,
    SYMMETRIC,
    SKEW,
    HERMITIAN
  }

  private final TextFile file;
  private final Tokenizer words;
  private final boolean sparse;
  private final String field;
  private final Symmetry symmetry;
  private final int rows;
  private final int columns;
  private final long entries;
  private final long sizeLine;
  private long read;
  private int row;
  private int column;
  private double real;
  private double imaginary;

  /** Whether a line is the banner of a matrix. */
  public static boolean isBanner(String line) {
    return BANNER.matcher(line.replace('\u00A0', ' ').strip().toLowerCase(Locale.ROOT)).lookingAt();
  }

  /** Finds the banner, at or after the file's current line, and reads the header. */
  public MatrixMarket(TextFile file) {
    this.file = file;
    while (!isBanner(file.line().toString())) {
      String line = file.line().toString().strip();
      if ((!line.isEmpty() && !line.startsWith("%")) || !file.next()) {
        throw file.error(file.number(), NO_BANNER);
      }
    }
    String banner = file.line().toString().toLowerCase(Locale.ROOT);
    file.line().delete(0, banner.indexOf("matrixmarket") + "matrixmarket".length());
    words = new Tokenizer(file, '%', _ -> {});
    words.nextLine();
    choice("the object", "matrix");
    sparse = choice("the layout", "coordinate", "array").equals("coordinate");
    field =
        choice("the field", "real", "double", "integer", "unsigned-integer", "complex", "pattern");
    symmetry =
        switch (choice("the symmetry", "general", "symmetric", "skew-symmetric", "hermitian")) {
          case "general" -> Symmetry.GENERAL;
          case "symmetric" -> Symmetry.SYMMETRIC;
          case "hermitian" -> Symmetry.HERMITIAN;
          default -> Symmetry.SKEW;
        };
    words.endOfLine("the banner");
    if (!sparse && isPattern()) {
      throw error("an array cannot be a pattern");
    } else if (!words.nextLine()) {
      throw error("the file ends before the matrix's size");
    }
    sizeLine = file.number();
    rows = (int) words.natural("the number of rows", Limits.EDGES);
    columns = (int) words.natural("the number of columns", Limits.EDGES);
    entries = sparse ? words.natural("the number of entries", Limits.EDGES) : arrayEntries();
    words.endOfLine("the matrix's size");
    requirePlausibleSize();
    row = firstRow() - 1;
  }

  private String choice(String what, String... known) {
    String word = words.keyword(what);
    if (!List.of(known).contains(word)) {
      throw error(
          "%s is one of %s, not %s"
              .formatted(what, String.join(", ", known), Messages.quote(word)));
    }
    return word;
  }

  private long arrayEntries() {
    return switch (symmetry) {
      case GENERAL -> (long) rows * columns;
      case SKEW -> rows * (rows - 1L) / 2;
      case SYMMETRIC, HERMITIAN -> rows * (rows + 1L) / 2;
    };
  }

  private void requirePlausibleSize() {
    if (symmetry != Symmetry.GENERAL && rows != columns) {
      throw error("a matrix with a symmetry must be square, not %d x %d".formatted(rows, columns));
    } else if (entries > file.mostCharacters() / 2) {
      throw error(
          "the header promises %d entries, far more than a file of %d bytes holds"
              .formatted(entries, file.mostCharacters()));
    } else if (Math.max(rows, columns) > 2 * entries + FileLimits.EMPTY_ROWS) {
      throw error(
          "the header promises %d x %d, far more than its %d entries can fill"
              .formatted(rows, columns, entries));
    }
  }

  private int firstRow() {
    return switch (symmetry) {
      case GENERAL -> 0;
      case SKEW -> column + 1;
      case SYMMETRIC, HERMITIAN -> column;
    };
  }

  /** Moves to the next entry. After the last, it holds their count against the header. */
  public boolean next() {
    boolean more = words.nextLine();
    if (more == (read == entries)) {
      throw error(
          "line %d promises %d entries, but %s"
              .formatted(sizeLine, entries, more ? "more follow" : "the file ends after " + read));
    } else if (!more) {
      return false;
    }
    read++;
    if (sparse) {
      row = index("the row", rows);
      column = index("the column", columns);
    } else if (++row == rows) {
      column++;
      row = firstRow();
    }
    real = isPattern() ? 1 : value();
    imaginary = isComplex() ? value() : 0;
    words.endOfLine("the entry");
    if (symmetry == Symmetry.SKEW && row == column && (real != 0 || imaginary != 0)) {
      throw error("a skew-symmetric matrix has only zeros on its diagonal");
    }
    return true;
  }

  private int index(String what, int count) {
    long index = words.natural(what, count);
    if (index == 0) {
      throw error(what + " is 0, but Matrix Market counts from 1");
    }
    return (int) index - 1;
  }

  private double value() {
    String word = words.word("the entry's value");
    OptionalDouble value = Reals.parse(word);
    if (value.isEmpty()) {
      throw error(Reals.refusal(word));
    }
    return value.getAsDouble();
  }

  /** Refuses a matrix that is not square, or has more rows than a graph has nodes. */
  public void requireSquare() {
    if (rows != columns) {
      throw error("a lower triangle must be square, not %d x %d".formatted(rows, columns));
    } else if (rows > Limits.NODES) {
      throw error("a lower triangle may have at most " + Limits.NODES + " rows");
    }
  }

  /**
   * Moves to the next entry of a lower triangle. A symmetric file's entry above the diagonal is
   * mirrored; in any other it must be zero. An array's zeros are no entries.
   */
  public boolean nextOfTriangle() {
    while (next()) {
      boolean zero = real == 0 && imaginary == 0;
      if (column > row && symmetry != Symmetry.GENERAL) {
        int above = row;
        row = column;
        column = above;
        real = symmetry == Symmetry.SKEW ? -real : real;
      } else if (column > row && !zero) {
        throw error(
            "entry (%d, %d) is above the diagonal, but the matrix must be a lower triangle"
                .formatted(row + 1, column + 1));
      }
      if (column <= row && (sparse || !zero)) {
        return true;
      }
    }
    return false;
  }

  /** The refusal of a symmetric file that repeats an entry: a sum would double it. */
  public static String storedTwice(int row, int column) {
    return "entry (%d, %d) is stored twice; a file with both triangles must say 'general'"
        .formatted(row + 1, column + 1);
  }

  /** A refusal that names the file and the current line. */
  public InputException error(String message) {
    return words.error(message);
  }

  /** The file's name, for messages. */
  public String name() {
    return file.name();
  }

  public boolean isSparse() {
    return sparse;
  }

  public boolean isComplex() {
    return field.equals("complex");
  }

  public boolean isPattern() {
    return field.equals("pattern");
  }

  public Symmetry symmetry() {
    return symmetry;
  }

  public int rows() {
    return rows;
  }

  public int columns() {
    return columns;
  }

  /** The current entry's row, from 0. */
  public int row() {
    return row;
  }

  /** The current entry's column, from 0. */
  public int column() {
    return column;
  }

  public double real() {
    return real;
  }

  public double imaginary() {
    return imaginary;
  }
}
