package dev.redblue.cli.data;

import dev.redblue.cli.data.CsvLines.Row;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** What a sample of a table's rows says about its first column: names, or data. */
record RowNames(List<Row> rows) {
  private static final Pattern DATE_OR_TIME =
      Pattern.compile(
          "(\\d{4}([-/])\\d\\d?\\2\\d|\\d\\d?([-/.])\\d\\d?\\3\\d{4}|\\d\\d?:\\d\\d).*");
  private static final Pattern SUMMARY =
      Pattern.compile("(?i)((grand |sub)?totals?|sum|mean|average|all):?");
  private static final Pattern LIKE_A_VALUE = Pattern.compile("(?is)true|false|.*\\d[.,]\\d.*");

  /** Whether the column holds words or dates, and nothing that may be a damaged number. */
  boolean areText() {
    List<String> given =
        column().stream().filter(cell -> !cell.isEmpty() && !CsvCells.isMissing(cell)).toList();
    return !given.isEmpty() && given.stream().allMatch(RowNames::isName);
  }

  /** Whether the column alone is quoted, as R writes names even where they are numbers. */
  boolean areQuoted() {
    return !rows.isEmpty()
        && rows.stream().map(Row::text).allMatch(RowNames::quotesOnlyItsStart)
        && column().stream().noneMatch(cell -> cell.contains(",") && CsvCells.value(cell) != null);
  }

  /** Whether the column holds whole numbers that all differ, as the names of chosen rows do. */
  boolean areDistinctNumbers() {
    List<String> column = column();
    return column.stream().allMatch(CsvCells::isNatural)
        && column.stream().distinct().count() == column.size();
  }

  /** Whether the column counts the rows, from 0 or from 1. */
  boolean count() {
    List<String> column = column();
    return column.size() > 1 && (counts(column, 0) || counts(column, 1));
  }

  /** Whether some other column holds more than whole numbers. */
  boolean standBesideFractions() {
    return rows.stream()
        .flatMap(row -> row.cells().stream().skip(1))
        .anyMatch(NumericHeader::isFraction);
  }

  static boolean counts(List<String> cells, int first) {
    return IntStream.range(0, cells.size()).allMatch(i -> cells.get(i).equals("" + (first + i)));
  }

  static boolean quotesOnlyItsStart(String line) {
    return line.strip().startsWith("\"") && !line.strip().endsWith("\"");
  }

  static boolean isDateOrTime(String cell) {
    return DATE_OR_TIME.matcher(cell).matches();
  }

  /** Whether a row's name is one that spreadsheets give to a summary of the others. */
  static boolean isSummary(String cell) {
    return SUMMARY.matcher(cell).matches();
  }

  static boolean isName(String cell) {
    return isDateOrTime(cell) || (CsvCells.isWord(cell) && !LIKE_A_VALUE.matcher(cell).matches());
  }

  private List<String> column() {
    return rows.stream().map(row -> row.cells().isEmpty() ? "" : row.cells().getFirst()).toList();
  }
}
