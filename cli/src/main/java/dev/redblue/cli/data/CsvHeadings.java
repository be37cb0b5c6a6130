package dev.redblue.cli.data;

import dev.redblue.cli.data.CsvLines.Row;
import dev.redblue.cli.data.CsvOptions.Header;
import dev.redblue.scheduler.support.Messages;
import dev.redblue.scheduler.support.TextFile;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds what stands above and beside a table's numbers: titles, headers and the rows' names. Only
 * what cannot be a damaged row or column of numbers is skipped, and each skip is told.
 */
final class CsvHeadings {
  private final TextFile file;
  private final CsvLines lines;
  private final @Nullable Header header;
  private final ColumnChoice choice;
  private final Consumer<String> notes;
  private final List<List<String>> headers = new ArrayList<>();
  private final int width;
  private final int fullWidth;

  /** Whether rows hold text too, so that a word does not mark a line as a title. */
  private final boolean textInRows;

  private boolean rowNames;
  private int namedColumns;

  CsvHeadings(
      TextFile file,
      CsvLines lines,
      @Nullable Header header,
      ColumnChoice choice,
      Consumer<String> notes) {
    this.file = file;
    this.lines = lines;
    this.header = header;
    this.choice = choice;
    this.notes = notes;
    List<Row> sample = lines.ahead();
    Row last = sample.isEmpty() ? new Row(0, "", List.of()) : sample.getLast();
    int full = lines.fullWidth(last);
    fullWidth = full;
    // Columns that are not picked may be empty, and so missing from the end of a row's cells.
    width =
        (choice.isGiven() ? sample.stream() : Stream.of(last))
            .filter(row -> lines.fullWidth(row) == full)
            .mapToInt(row -> row.cells().size())
            .max()
            .orElse(0);
    textInRows = width > 1 && (choice.isGiven() || new RowNames(List.of(last)).areText());
  }

  /** The cells in a row. */
  int width() {
    return width;
  }

  /** The lines that name the columns, each as wide as a row. */
  List<List<String>> headers() {
    return headers;
  }

  /** Whether the first column holds the rows' names. */
  boolean hasRowNames() {
    return rowNames;
  }

  /** The cells in the last heading, with one for the rows' names. */
  int namedColumns() {
    return namedColumns;
  }

  /** Reads past the headings, and returns the first row. */
  Row skip() {
    Row first = skipLines();
    List<Row> below = lines.ahead();
    if (width > 1 && (!below.isEmpty() || !headers.isEmpty())) {
      rowNames |= new RowNames(Stream.concat(Stream.of(first), below.stream()).toList()).areText();
    }
    if (header == null) {
      requireNoNumericHeader(first, below);
    }
    if (rowNames && !choice.isGiven()) {
      notes.accept(file.name() + ": skipped the first column as the rows' names");
    }
    return first;
  }

  private Row skipLines() {
    boolean headerDue = header == Header.YES;
    for (int skipped = 0; skipped < CsvLines.SAMPLE_LINES; skipped++) {
      Row line = lines.next();
      if (line == null) {
        break;
      } else if (header == Header.NO) {
        return line;
      }
      List<String> cells = line.cells();
      if (isShortHeader(line)) {
        cells = Stream.concat(Stream.of(""), cells.stream()).toList();
      } else if (!isText(line) && !isHeaderOfNumbers(line)) {
        if (!headerDue) {
          return line;
        }
        headerDue = false;
      }
      if (cells.size() == width) {
        headerDue = false;
        headers.add(cells);
        rowNames = hasCorner(cells);
      }
      namedColumns = cells.size();
      notes.accept(place(line) + "skipped " + Messages.quote(line.text()) + " as a heading");
    }
    throw file.error(
        file.number(), "found no rows of numbers: expected .npy, .npz, Matrix Market or CSV");
  }

  private boolean hasCorner(List<String> cells) {
    return cells.size() == width && width > 1 && cells.getFirst().isEmpty();
  }

  private boolean isText(Row line) {
    List<String> cells = line.cells();
    if (cells.isEmpty() || cells.stream().anyMatch(CsvCells::isMissing)) {
      return false;
    } else if (cells.size() == width) {
      boolean damagedValue = width == 1 && cells.getFirst().matches(".*\\d[.,]\\d.*");
      boolean damagedRow = textInRows && lacksOnlyNumbers(cells);
      return !damagedValue
          && !damagedRow
          && !CsvCells.hasNumber(cells)
          && cells.stream().anyMatch(CsvCells::isWord);
    }
    return CsvCells.isWord(cells.getFirst()) && !(textInRows && isLikeARow(line));
  }

  /** Whether a line without a number is still more like a row than like a header, or its units. */
  private boolean lacksOnlyNumbers(List<String> cells) {
    return RowNames.isDateOrTime(cells.getFirst())
        || (!headers.isEmpty()
            && !cells.stream().allMatch(cell -> CsvCells.isWord(cell) && RowNames.isName(cell)));
  }

  /** Whether a line that starts with a word may be a named row with too few or too many values. */
  private boolean isLikeARow(Row line) {
    List<String> rest = line.cells().subList(1, line.cells().size());
    if (!headers.isEmpty() && lines.separator() != CsvCells.SPACES) {
      return true;
    }
    return CsvCells.hasNumber(rest)
        && (!headers.isEmpty()
            || lines.fullWidth(line) == fullWidth
            || rest.stream().noneMatch(CsvCells::isWord));
  }

  /** Numbers are a header beside an empty corner cell, or beside a name that the user picks. */
  private boolean isHeaderOfNumbers(Row line) {
    List<String> cells = line.cells();
    if (cells.size() != width || (textInRows && !headers.isEmpty())) {
      return false;
    } else if (!hasCorner(cells)) {
      return choice.isNamedIn(cells);
    }
    RowNames names = new RowNames(lines.ahead());
    return RowNames.counts(cells.subList(1, width), 0)
        || names.areText()
        || names.areQuoted()
        || choice.isNamedIn(cells);
  }

  /** R leaves the corner cell out. A title may have as many cells, so the rows must agree. */
  private boolean isShortHeader(Row line) {
    List<String> cells = line.cells();
    if (cells.isEmpty() || cells.size() != width - 1 || lines.fullWidth(line) >= fullWidth) {
      return false;
    }
    List<Row> below = lines.ahead();
    if (below.isEmpty() || isText(below.getFirst())) {
      return false;
    }
    RowNames names = new RowNames(below);
    boolean quoted = line.text().strip().startsWith("\"") && line.text().strip().endsWith("\"");
    if (names.areText() || names.areQuoted()) {
      boolean numbers =
          cells.stream().allMatch(CsvCells::isNatural) && !RowNames.quotesOnlyItsStart(line.text());
      return isText(line) || (headers.isEmpty() && (quoted || numbers || header == Header.YES));
    } else if (!headers.isEmpty() || !isText(line) || CsvCells.hasNumber(cells)) {
      return false;
    } else if (cells.size() == 1) {
      return names.count() && names.standBesideFractions();
    } else if (quoted
        || (names.areDistinctNumbers() && (names.count() || names.standBesideFractions()))) {
      return true;
    }
    boolean prose =
        lines.separator() == CsvCells.SPACES || line.text().contains(lines.separator() + " ");
    if (prose && !names.areDistinctNumbers()) {
      return false;
    } else if (header == null && !choice.isGiven()) {
      throw file.error(
          line.number(),
          Messages.quote(line.text())
              + " is one cell short, so it may be a title, or a header above rows that start with"
              + " their names; pass --header yes to skip the first column, or --columns 1- to keep"
              + " it");
    }
    return true;
  }

  private void requireNoNumericHeader(Row first, List<Row> below) {
    int from = rowNames ? 1 : 0;
    NumericHeader likeness =
        NumericHeader.judge(
            first.cells().stream().skip(from).toList(),
            below.stream().flatMap(row -> row.cells().stream().skip(from)).toList());
    String question = Messages.quote(first.text()) + " may be a row or a header of numbers";
    if (!headers.isEmpty()) {
      // What was skipped as a header may have been a title of as many cells.
      if (likeness == NumericHeader.LIKELY) {
        notes.accept(place(first) + question + "; it is read as a row (a leading # skips it)");
      }
    } else if (likeness == NumericHeader.LIKELY) {
      throw file.error(first.number(), question + "; pass --header yes or --header no");
    } else if (likeness == NumericHeader.POSSIBLE) {
      notes.accept(place(first) + question + "; it is read as a row (--header yes skips it)");
    }
  }

  private String place(Row line) {
    return file.name() + ", line " + line.number() + ": ";
  }
}
