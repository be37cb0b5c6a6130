package dev.redblue.bench.validate;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

/**
 * A table for a person, in a terminal or on a page.
 *
 * @param note lines that explain it
 * @param rows the header first
 */
record ResultTable(String title, String note, List<List<String>> rows) {
  static ResultTable headed(String title, String note, String... header) {
    return new ResultTable(title, note.strip(), new ArrayList<>(List.of(List.of(header))));
  }

  void add(String... cells) {
    rows.add(List.of(cells));
  }

  boolean isEmpty() {
    return rows.size() == 1;
  }

  /** The first column is set to the left, and the others to the right. */
  String text() {
    int[] widths = new int[rows.getFirst().size()];
    for (List<String> row : rows) {
      for (int column = 0; column < widths.length; column++) {
        widths[column] = Math.max(widths[column], row.get(column).length());
      }
    }
    StringJoiner text = new StringJoiner(System.lineSeparator()).add(title);
    note.lines().forEach(line -> text.add("  " + line));
    text.add("");
    for (List<String> row : rows) {
      StringJoiner line = new StringJoiner("  ", "  ", "");
      for (int column = 0; column < widths.length; column++) {
        String gap = " ".repeat(widths[column] - row.get(column).length());
        line.add(column == 0 ? row.get(column) + gap : gap + row.get(column));
      }
      text.add(line.toString().stripTrailing());
    }
    return text.toString();
  }

  Map<String, Object> fields() {
    return Map.of("title", title, "note", note, "rows", rows);
  }
}
