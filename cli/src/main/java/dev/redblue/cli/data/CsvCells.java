package dev.redblue.cli.data;

import dev.redblue.scheduler.support.Reals;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.jspecify.annotations.Nullable;

/** Cuts a line of CSV into cells, and reads a cell as a number. */
final class CsvCells {
  /** The separator of columns that are only set apart by spaces. */
  static final char SPACES = ' ';

  private static final Pattern QUOTED = Pattern.compile("\"[^\"]*+\"");
  private static final Pattern BLANKS = Pattern.compile("\\s++");
  private static final Pattern SPACED_CELL =
      Pattern.compile("\"((?:[^\"\\\\]++|\\\\.|\"\")*+)\"|\\S++");
  private static final Pattern MISSING =
      Pattern.compile("(?i)n/?a|null|none|-|\\?|#n/a.*|#[a-z/0]+[!?].*");
  private static final Pattern LIKE_A_NUMBER =
      Pattern.compile("(?s)\\P{L}*+(\\p{L}{1,2}+\\P{L}*+)?");

  private CsvCells() {}

  /** A cell's value; {@code complex} says that it was written with an imaginary part. */
  record Value(double real, double imaginary, boolean complex) {}

  /** The likeliest separator of a line of numbers, or 0 if it is one cell. */
  static char separator(String line, boolean decimalComma) {
    String bare = QUOTED.matcher(line).replaceAll("q").strip();
    for (char candidate : (decimalComma ? ";|\t " : ";|\t, ").toCharArray()) {
      boolean padding = candidate == '\t' && (bare.contains(",\t") || bare.contains("\t,"));
      if (bare.indexOf(candidate) >= 0 && !padding) {
        return candidate == ',' && !decimalComma && isSpacedWithCommas(bare) ? SPACES : candidate;
      }
    }
    return 0;
  }

  /** Such as "1,5 2,5", but not "New York,5". */
  private static boolean isSpacedWithCommas(String line) {
    return line.contains(" ")
        && !line.contains(", ")
        && !line.contains(" ,")
        && BLANKS.splitAsStream(line).allMatch(word -> word.equals("q") || value(word) != null);
  }

  /** The cells, trimmed and unquoted, without the empty ones at the end. */
  static List<String> split(String line, char separator) {
    List<String> cells = new ArrayList<>();
    for (String cell : rawCells(line, separator)) {
      cells.add(cell.strip());
    }
    while (!cells.isEmpty() && cells.getLast().isEmpty()) {
      cells.removeLast();
    }
    return cells;
  }

  /** The number of cells, the empty ones at the end included. */
  static int count(String line, char separator) {
    return rawCells(line, separator).size();
  }

  private static List<String> rawCells(String line, char separator) {
    if (separator == SPACES) {
      return SPACED_CELL
          .matcher(line)
          .results()
          .map(cell -> cell.group(cell.start(1) < 0 ? 0 : 1))
          .toList();
    } else if (line.indexOf('"') < 0) {
      return List.of(line.split(separator == '|' ? "\\|" : String.valueOf(separator), -1));
    }
    CSVFormat format =
        CSVFormat.DEFAULT.builder().setDelimiter(separator).setIgnoreSurroundingSpaces(true).get();
    try (CSVParser parser = CSVParser.parse(line, format)) {
      return parser.iterator().next().toList();
    } catch (IOException | UncheckedIOException _) {
      // With unpaired quotes it is a title, or else it is refused as one cell that is no number.
      return List.of(line);
    }
  }

  /** Whether a cell is one of the marks that programs write for a missing value. */
  static boolean isMissing(String cell) {
    return MISSING.matcher(cell).matches();
  }

  /** Whether a cell is text, and not a number with a slip in it. */
  static boolean isWord(String cell) {
    return !cell.isEmpty()
        && value(cell) == null
        && (Character.isLetter(cell.charAt(0)) || !LIKE_A_NUMBER.matcher(cell).matches());
  }

  /** Whether a cell is only digits, and few enough for an int. */
  static boolean isNatural(String cell) {
    return !cell.isEmpty()
        && cell.length() < 10
        && cell.chars().allMatch(c -> c >= '0' && c <= '9');
  }

  static boolean hasNumber(List<String> cells) {
    return cells.stream().anyMatch(cell -> value(cell) != null);
  }

  /** Reads 1.5, 1.5+2j, (1.5+2j) or 2i, with either decimal mark; null if it is none of them. */
  static @Nullable Value value(String cell) {
    String text = cell.replace(',', '.').replace('\u2212', '-');
    if (text.startsWith("(") && text.endsWith("j)")) {
      text = text.substring(1, text.length() - 1);
    }
    if (!text.endsWith("j") && !text.endsWith("i")) {
      OptionalDouble real = Reals.parse(text);
      return real.isPresent() ? new Value(real.getAsDouble(), 0, false) : null;
    }
    int sign = text.length() - 1;
    while (sign > 0
        && ("+-".indexOf(text.charAt(sign)) < 0 || "eEdD".indexOf(text.charAt(sign - 1)) >= 0)) {
      sign--;
    }
    OptionalDouble real = sign == 0 ? OptionalDouble.of(0) : Reals.parse(text.substring(0, sign));
    // NumPy has written a negative imaginary part as 1+-2j.
    if (sign > 1 && text.charAt(sign - 1) == '+') {
      real = Reals.parse(text.substring(0, sign - 1));
    }
    OptionalDouble imaginary = Reals.parse(text.substring(sign, text.length() - 1));
    return real.isPresent() && imaginary.isPresent()
        ? new Value(real.getAsDouble(), imaginary.getAsDouble(), true)
        : null;
  }
}
