package dev.redblue.cli.data;

import dev.redblue.cli.data.CsvCells.Value;
import dev.redblue.cli.data.CsvOptions.Decimal;
import dev.redblue.cli.data.CsvOptions.Header;
import dev.redblue.scheduler.io.internal.Messages;
import dev.redblue.scheduler.io.internal.Reals;
import dev.redblue.scheduler.io.internal.TextFile;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.PrimitiveIterator;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a table of numbers as spreadsheets, NumPy, pandas and R save it. Only lines that cannot be
 * a damaged row of numbers are skipped as a title or a header, and each skip is told.
 */
final class CsvReader {
  private static final int SAMPLE_LINES = 20;
  private static final int SAMPLE_CHARACTERS = 1 << 20;
  private static final Pattern EMPTY_ROW = Pattern.compile("[\\s,;|\"]*+");
  private static final Pattern SEPARATOR_HINT = Pattern.compile("(?i)\"?sep=([,;|\\t])\"?");
  private static final Pattern MISSING =
      Pattern.compile("(?i)n/?a|null|none|-|\\?|#n/a.*|#[a-z/0]+[!?].*");
  private static final Pattern LIKE_A_NUMBER =
      Pattern.compile("(?s)\\P{L}*+(\\p{L}{1,2}+\\P{L}*+)?");
  private static final Pattern REAL_AND_IMAGINARY = Pattern.compile("re(al)?,im(ag|aginary)?");

  private final TextFile file;
  private final CsvOptions options;
  private final Consumer<String> notes;
  private final Deque<Line> sample = new ArrayDeque<>();
  private final DoubleStream.Builder reals = DoubleStream.builder();
  private final DoubleStream.Builder imaginaries = DoubleStream.builder();
  private boolean started;
  private char separator;
  private boolean labelled;
  private boolean paired;
  private int namedColumns;
  private long count;
  private long firstComplex = -1;

  private record Line(long number, String text) {}

  /** Starts at the file's current line. */
  CsvReader(TextFile file, CsvOptions options, Consumer<String> notes) {
    this.file = file;
    this.options = options;
    this.notes = notes;
  }

  Data read(Storage storage) {
    takeSample();
    Line first = skipHeadings();
    DecimalMarks marks = new DecimalMarks(file, separator, options.decimal);
    int columns = numbers(first).size();
    boolean endsEmpty = first.text.strip().endsWith(String.valueOf(separator));
    if (columns == 0 || (endsEmpty && columns < namedColumns)) {
      throw file.error(first.number, "column " + (columns + 1) + ": the cell is empty");
    }
    int rows = 0;
    for (Line line = first; line != null; line = next()) {
      List<String> cells = numbers(line);
      add(line, cells);
      if (cells.size() != columns) {
        boolean pairs = separator == ',' && Math.max(cells.size(), columns) == 2;
        throw file.error(
            line.number,
            "it has %d values, but line %d has %d".formatted(cells.size(), first.number, columns)
                + (pairs ? " (for decimal commas, pass --decimal comma)" : ""));
      }
      marks.see(line.number, line.text, cells);
      rows = Math.incrementExact(rows);
    }
    marks.finish(rows, columns, notes);
    if (paired && columns == 2 && firstComplex < 0) {
      Data data = storage.zeros(Shape.vector(rows).withComplex(true));
      fill(data, reals, 0, 1);
      return data;
    }
    Data data = storage.zeros(Shape.matrix(rows, columns).withComplex(firstComplex >= 0));
    fill(data, reals, 0, data.shape().parts());
    fill(data, imaginaries, 2 * firstComplex + 1, 2);
    return data;
  }

  private static void fill(Data data, DoubleStream.Builder values, long first, int step) {
    PrimitiveIterator.OfDouble next = values.build().iterator();
    for (long at = first; next.hasNext(); at += step) {
      data.set(at, next.nextDouble());
    }
  }

  /** Reads ahead, and takes the separator from the last lines, which are past any title. */
  private void takeSample() {
    long characters = 0;
    while (sample.size() < SAMPLE_LINES && (sample.size() < 3 || characters < SAMPLE_CHARACTERS)) {
      Line line = readLine();
      if (line == null) {
        break;
      }
      var hint = SEPARATOR_HINT.matcher(line.text);
      if (sample.isEmpty() && hint.matches()) {
        separator = hint.group(1).charAt(0);
      } else {
        sample.add(line);
        characters += line.text.length();
      }
    }
    boolean decimalComma = options.decimal == Decimal.COMMA;
    for (Line line : sample.reversed()) {
      char candidate = CsvCells.separator(line.text, decimalComma);
      if (separator == 0 && candidate != 0 && hasNumber(CsvCells.split(line.text, candidate))) {
        // Spaces in a title say nothing of the single column below it.
        boolean title = candidate == CsvCells.SPACES && !line.equals(sample.getLast());
        separator = title ? 0 : candidate;
      }
    }
    if (separator == 0) {
      separator = decimalComma ? ';' : ',';
    }
  }

  /** Returns the first row of numbers. */
  private Line skipHeadings() {
    int width = sample.isEmpty() ? 0 : cells(sample.getLast()).size();
    boolean headerDue = options.header == Header.YES;
    for (int skipped = 0; skipped < SAMPLE_LINES; skipped++) {
      Line line = next();
      if (line == null) {
        break;
      }
      List<String> cells = cells(line);
      boolean corner = cells.size() == width && width > 1 && cells.getFirst().isEmpty();
      List<String> names = corner ? cells.subList(1, width) : cells;
      if (options.header == Header.NO) {
        return line;
      } else if (isText(names, cells.size() == width) || (corner && counts(names))) {
        headerDue &= cells.size() != width;
      } else if (headerDue) {
        headerDue = false;
      } else {
        requireNoNumberedHeader(line, cells);
        return line;
      }
      labelled = corner;
      namedColumns = names.size();
      paired =
          REAL_AND_IMAGINARY.matcher(String.join(",", names).toLowerCase(Locale.ROOT)).matches();
      notes.accept(
          "%s, line %d: skipped %s as a heading%s"
              .formatted(
                  file.name(),
                  line.number,
                  Messages.quote(line.text),
                  corner ? ", and the first column as the rows' labels" : ""));
    }
    throw file.error(
        file.number(), "found no rows of numbers: expected .npy, Matrix Market or CSV");
  }

  private static boolean isText(List<String> cells, boolean asWideAsARow) {
    if (cells.stream().anyMatch(cell -> MISSING.matcher(cell).matches())) {
      return false;
    } else if (asWideAsARow) {
      boolean damagedValue = cells.size() == 1 && cells.getFirst().matches(".*\\d[.,]\\d.*");
      return !damagedValue && !hasNumber(cells) && cells.stream().anyMatch(CsvReader::isWord);
    }
    return !cells.isEmpty() && isWord(cells.getFirst());
  }

  private static boolean isWord(String cell) {
    return !cell.isEmpty()
        && CsvCells.value(cell) == null
        && (Character.isLetter(cell.charAt(0)) || !LIKE_A_NUMBER.matcher(cell).matches());
  }

  private static boolean hasNumber(List<String> cells) {
    return cells.stream().anyMatch(cell -> CsvCells.value(cell) != null);
  }

  private static boolean counts(List<String> cells) {
    return IntStream.range(0, cells.size()).allMatch(i -> cells.get(i).equals("" + i));
  }

  /** Unless told otherwise, pandas writes 0,1,2,... above a table. */
  private void requireNoNumberedHeader(Line line, List<String> cells) {
    if (options.header != null || !counts(cells) || sample.isEmpty()) {
      return;
    }
    String question = Messages.quote(line.text) + " may be a row or the columns' numbers";
    boolean fractions =
        sample.stream()
            .allMatch(row -> cells(row).stream().allMatch(cell -> cell.matches(".*[.,].*")));
    if (fractions) {
      throw file.error(line.number, question + "; pass --header yes or --header no");
    }
    notes.accept(
        "%s, line %d: %s; it is read as a row (--header yes skips it)"
            .formatted(file.name(), line.number, question));
  }

  private void add(Line line, List<String> cells) {
    for (int column = 0; column < cells.size(); column++) {
      String cell = cells.get(column);
      Value value = CsvCells.value(cell);
      if (value == null) {
        String fault = cell.isEmpty() ? "the cell is empty" : Reals.refusal(cell);
        throw file.error(line.number, "column " + (column + (labelled ? 2 : 1)) + ": " + fault);
      }
      if (value.complex() && firstComplex < 0) {
        firstComplex = count;
      }
      reals.add(value.real());
      if (firstComplex >= 0) {
        imaginaries.add(value.imaginary());
      }
      count++;
    }
  }

  private List<String> cells(Line line) {
    return CsvCells.split(line.text, separator);
  }

  private List<String> numbers(Line line) {
    List<String> cells = cells(line);
    return labelled && !cells.isEmpty() ? cells.subList(1, cells.size()) : cells;
  }

  private @Nullable Line next() {
    return sample.isEmpty() ? readLine() : sample.removeFirst();
  }

  /** The next line that is neither empty nor a comment. A spreadsheet's #N/A is no comment. */
  private @Nullable Line readLine() {
    while (!started || file.next()) {
      started = true;
      String text = file.line().toString().replace('\u00A0', ' ');
      String bare = text.strip();
      boolean comment =
          bare.startsWith("%") || (bare.startsWith("#") && !MISSING.matcher(bare).matches());
      // pandas writes a value that is missing from a single column as a pair of quotes.
      if (!comment && (bare.equals("\"\"") || !EMPTY_ROW.matcher(bare).matches())) {
        return new Line(file.number(), text);
      }
    }
    return null;
  }
}
