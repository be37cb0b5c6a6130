package dev.redblue.cli.data;

import dev.redblue.scheduler.support.TextFile;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A table's lines, past comments and empty rows, with a look ahead that tells their separator. */
final class CsvLines {
  static final int SAMPLE_LINES = 20;

  private static final int SAMPLE_CHARACTERS = 1 << 20;
  private static final Pattern EMPTY_ROW = Pattern.compile("[\\s,;|\"]*+");
  private static final Pattern SEPARATOR_HINT = Pattern.compile("(?i)\"?sep=([,;|\\t])\"?");

  private final TextFile file;
  private final Deque<Line> sample = new ArrayDeque<>();
  private boolean started;
  private boolean pastTop;
  private char separator;
  private String topComment = "";

  /** A line and its cells, which are trimmed and lack the empty ones at the end. */
  record Row(long number, String text, List<String> cells) {}

  private record Line(long number, String text) {}

  /** Starts at the file's current line. */
  CsvLines(TextFile file, boolean decimalComma) {
    this.file = file;
    fillSample();
    if (!sample.isEmpty()) {
      var hint = SEPARATOR_HINT.matcher(sample.getFirst().text);
      if (hint.matches()) {
        separator = hint.group(1).charAt(0);
        sample.removeFirst();
      }
    }
    // The last lines are past any title.
    for (Line line : sample.reversed()) {
      char candidate = CsvCells.separator(line.text, decimalComma);
      if (separator == 0
          && candidate != 0
          && CsvCells.hasNumber(CsvCells.split(line.text, candidate))) {
        // Spaces in a title say nothing of the single column below it.
        boolean title = candidate == CsvCells.SPACES && !line.equals(sample.getLast());
        separator = title ? 0 : candidate;
      }
    }
    if (separator == 0) {
      separator = decimalComma ? ';' : ',';
    }
  }

  char separator() {
    return separator;
  }

  /** The cells of the last comment above the table, where NumPy's savetxt puts a header. */
  List<String> topComment() {
    return CsvCells.split(topComment, separator);
  }

  /** The number of a row's cells, the empty ones at the end included. */
  int fullWidth(Row row) {
    return CsvCells.count(row.text, separator);
  }

  /** A few of the rows that {@link #next} has yet to return. */
  List<Row> ahead() {
    fillSample();
    return sample.stream().map(this::split).toList();
  }

  @Nullable Row next() {
    Line line = sample.isEmpty() ? readLine() : sample.removeFirst();
    return line == null ? null : split(line);
  }

  private Row split(Line line) {
    return new Row(line.number, line.text, CsvCells.split(line.text, separator));
  }

  private void fillSample() {
    long characters = sample.stream().mapToLong(line -> line.text.length()).sum();
    while (sample.size() < SAMPLE_LINES && (sample.size() < 3 || characters < SAMPLE_CHARACTERS)) {
      Line line = readLine();
      if (line == null) {
        return;
      }
      sample.add(line);
      characters += line.text.length();
    }
  }

  /** The next line that is neither empty nor a comment. A spreadsheet's #N/A is no comment. */
  private @Nullable Line readLine() {
    while (!started || file.next()) {
      started = true;
      String text = file.line().toString().replace('\u00A0', ' ');
      String bare = text.strip();
      if (bare.startsWith("%") || (bare.startsWith("#") && !CsvCells.isMissing(bare))) {
        topComment = pastTop ? topComment : bare.substring(1);
      } else if (bare.equals("\"\"") || !EMPTY_ROW.matcher(bare).matches()) {
        // pandas writes a value that is missing from a single column as a pair of quotes.
        pastTop = true;
        return new Line(file.number(), text);
      }
    }
    return null;
  }
}
