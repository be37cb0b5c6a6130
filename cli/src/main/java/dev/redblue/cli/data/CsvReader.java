package dev.redblue.cli.data;

import dev.redblue.cli.data.CsvCells.Value;
import dev.redblue.cli.data.CsvLines.Row;
import dev.redblue.cli.data.CsvOptions.Decimal;
import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.support.Messages;
import dev.redblue.scheduler.support.Reals;
import dev.redblue.scheduler.support.TextFile;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.PrimitiveIterator;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Reads a table of numbers as spreadsheets, NumPy, pandas and R save it. */
final class CsvReader {
  private static final Pattern REAL_AND_IMAGINARY = Pattern.compile("re(al)?,im(ag|aginary)?");

  private final TextFile file;
  private final CsvOptions options;
  private final Consumer<String> notes;
  private final ColumnChoice choice;
  private final CsvLines lines;
  private final CsvHeadings headings;
  private final Row first;
  private final int firstFullWidth;
  private final int[] columns;
  private final DoubleStream.Builder reals = DoubleStream.builder();
  private final DoubleStream.Builder imaginaries = DoubleStream.builder();
  private long count;
  private long firstComplex = -1;

  /** Reads from the file's current line to the first row. With no columns wanted, all are. */
  CsvReader(TextFile file, CsvOptions options, List<String> wanted, Consumer<String> notes) {
    this.file = file;
    this.options = options;
    this.notes = notes;
    choice = new ColumnChoice(file.name(), wanted);
    lines = new CsvLines(file, options.decimal == Decimal.COMMA);
    headings = new CsvHeadings(file, lines, options.header, choice, notes);
    first = headings.skip();
    firstFullWidth = lines.fullWidth(first);
    List<List<String>> headers = headings.headers();
    if (headers.isEmpty() && lines.topComment().size() == headings.width()) {
      headers = List.of(lines.topComment());
    }
    columns =
        choice.isGiven()
            ? choice.resolve(headers, headings.width(), notes)
            : IntStream.range(headings.hasRowNames() ? 1 : 0, first.cells().size()).toArray();
  }

  Data read(Storage storage) {
    int width = first.cells().size();
    boolean endsEmpty = firstFullWidth > width && width < headings.namedColumns();
    if (columns.length == 0 || (endsEmpty && !choice.isGiven())) {
      throw file.error(first.number(), "column " + (width + 1) + ": the cell is empty");
    }
    DecimalMarks marks = new DecimalMarks(file, lines.separator(), options.decimal);
    int rows = 0;
    boolean summarySeen = false;
    for (Row row = first; row != null; row = lines.next()) {
      boolean even =
          row.cells().size() == width
              || (choice.isGiven() && lines.fullWidth(row) == firstFullWidth);
      List<String> cells = add(row, even);
      if (!even) {
        throw uneven(row, rows);
      }
      if (columns[0] > 0 && RowNames.isSummary(row.cells().getFirst()) && !summarySeen) {
        summarySeen = true;
        notes.accept(
            "%s, line %d: the row %s is read as data; if it sums up the others, remove it"
                .formatted(file.name(), row.number(), Messages.quote(row.cells().getFirst())));
      }
      marks.see(row.number(), row.text(), cells);
      rows = Math.incrementExact(rows);
    }
    marks.finish(rows, columns.length, notes);
    if (firstComplex < 0 && isHeadedAsComplex()) {
      Data data = storage.zeros(Shape.vector(rows).withComplex(true));
      fill(data, reals, 0, 1);
      return data;
    }
    Data data = storage.zeros(Shape.matrix(rows, columns.length).withComplex(firstComplex >= 0));
    fill(data, reals, 0, data.shape().parts());
    fill(data, imaginaries, 2 * firstComplex + 1, 2);
    if (options.header == null && mayLackABanner() && MissingBanner.fits(data)) {
      throw file.error(first.number(), MissingBanner.REFUSAL);
    }
    return data;
  }

  private static void fill(Data data, DoubleStream.Builder values, long first, int step) {
    PrimitiveIterator.OfDouble next = values.build().iterator();
    for (long at = first; next.hasNext(); at += step) {
      data.set(at, next.nextDouble());
    }
  }

  private boolean isHeadedAsComplex() {
    return columns.length == 2
        && headings.headers().stream()
            .filter(header -> Math.max(columns[0], columns[1]) < header.size())
            .map(
                header ->
                    (header.get(columns[0]) + "," + header.get(columns[1]))
                        .toLowerCase(Locale.ROOT))
            .anyMatch(REAL_AND_IMAGINARY.asMatchPredicate());
  }

  private boolean mayLackABanner() {
    return !choice.isGiven() && MissingBanner.isSizeLine(first.text());
  }

  /**
   * Adds a row's numbers, and returns their cells. An uneven row is searched for a better cause.
   */
  private List<String> add(Row row, boolean even) {
    List<String> cells = new ArrayList<>(columns.length);
    for (int column : columns) {
      if (column >= row.cells().size() && !even) {
        break;
      }
      String cell = column < row.cells().size() ? row.cells().get(column) : "";
      Value value = CsvCells.value(cell);
      if (value == null) {
        throw notANumber(row, column, cell);
      }
      if (value.complex() && firstComplex < 0) {
        firstComplex = count;
      }
      reals.add(value.real());
      if (firstComplex >= 0) {
        imaginaries.add(value.imaginary());
      }
      count++;
      cells.add(cell);
    }
    return cells;
  }

  private InputException notANumber(Row row, int column, String cell) {
    String fault = cell.isEmpty() ? "the cell is empty" : Reals.refusal(cell);
    if (row.equals(first) && mayLackABanner()) {
      fault += MissingBanner.HINT;
    } else if (!choice.isGiven() && headings.width() > 1) {
      boolean mayBeHeader =
          row.equals(first) && options.header == null && headings.headers().isEmpty();
      fault +=
          " (--columns picks columns by name or number"
              + (mayBeHeader ? ", and --header yes skips a header)" : ")");
    }
    return file.error(row.number(), "column " + (column + 1) + ": " + fault);
  }

  private InputException uneven(Row row, int rowsBefore) {
    int names = headings.hasRowNames() && !choice.isGiven() ? 1 : 0;
    int found = Math.max(0, row.cells().size() - names);
    int expected = first.cells().size() - names;
    String hint = "";
    if (rowsBefore == 1 && mayLackABanner()) {
      hint = MissingBanner.HINT;
    } else if (lines.separator() == ',' && Math.max(found, expected) == 2) {
      hint = " (for decimal commas, pass --decimal comma)";
    }
    return file.error(
        row.number(),
        "it has %d values, but line %d has %d%s".formatted(found, first.number(), expected, hint));
  }
}
