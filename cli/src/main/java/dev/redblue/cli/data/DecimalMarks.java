package dev.redblue.cli.data;

import dev.redblue.cli.data.CsvOptions.Decimal;
import dev.redblue.scheduler.support.Messages;
import dev.redblue.scheduler.support.TextFile;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Watches a CSV file's points and commas, and refuses a file where they could mean two things. */
final class DecimalMarks {
  private static final Pattern THOUSANDS = Pattern.compile("[+-]?[1-9]\\d{0,2},\\d{3}");
  private static final Pattern WHOLE_AND_FRACTION =
      Pattern.compile("[+-]?\\d+(,\\d+([eE][+-]?\\d+)?)?");
  private static final Pattern NO_TWO_INTEGERS = Pattern.compile("-0,.*|.*,0\\d.*");

  private final TextFile file;
  private final @Nullable Decimal chosen;
  private @Nullable Sighting point;
  private @Nullable Sighting comma;
  private @Nullable Sighting oddPair;
  private boolean commaIsDecimal;
  private boolean couldBeOneColumn;

  private record Sighting(long line, String text) {}

  DecimalMarks(TextFile file, char separator, @Nullable Decimal chosen) {
    this.file = file;
    this.chosen = chosen;
    commaIsDecimal = chosen == Decimal.COMMA || separator == ';';
    couldBeOneColumn = chosen == null && separator == ',';
  }

  /** Looks at a row of numbers. */
  void see(long line, String text, List<String> cells) {
    couldBeOneColumn = couldBeOneColumn && WHOLE_AND_FRACTION.matcher(text.strip()).matches();
    if (couldBeOneColumn && oddPair == null && NO_TWO_INTEGERS.matcher(text.strip()).matches()) {
      oddPair = new Sighting(line, text);
    }
    for (String cell : cells) {
      if (cell.indexOf('.') >= 0) {
        point = point == null ? new Sighting(line, cell) : point;
        requireOneMark(line, cell, Decimal.COMMA, comma);
      }
      if (cell.indexOf(',') >= 0) {
        comma = comma == null ? new Sighting(line, cell) : comma;
        commaIsDecimal = commaIsDecimal || !THOUSANDS.matcher(cell).matches();
        requireOneMark(line, cell, Decimal.POINT, point);
      }
    }
  }

  private void requireOneMark(long line, String cell, Decimal other, @Nullable Sighting seen) {
    if (chosen == other || seen != null) {
      String evidence =
          seen == null ? "--decimal" : Messages.quote(seen.text) + " on line " + seen.line;
      throw file.error(
          line,
          "%s and %s disagree on the decimal mark; use one mark, and no thousands separator"
              .formatted(Messages.quote(cell), evidence));
    }
  }

  /** Judges the whole file. */
  void finish(int rows, int columns, Consumer<String> notes) {
    if (comma != null && !commaIsDecimal) {
      throw file.error(
          comma.line,
          Messages.quote(comma.text)
              + " may have a decimal comma or a thousands separator; pass --decimal comma, or"
              + " remove the separators");
    } else if (couldBeOneColumn && oddPair != null) {
      throw file.error(
          oddPair.line,
          Messages.quote(oddPair.text)
              + " may be two columns or one with a decimal comma; pass --decimal point or"
              + " --decimal comma");
    } else if (couldBeOneColumn && columns == 2 && rows != 2) {
      notes.accept(file.name() + ": read as two columns (--decimal comma reads it as one)");
    }
  }
}
