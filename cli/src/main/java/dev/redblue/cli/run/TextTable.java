package dev.redblue.cli.run;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** Text in columns, under headings. */
final class TextTable {
  private static final int GAP = 2;

  private final List<List<String>> rows = new ArrayList<>();

  TextTable(String... headings) {
    rows.add(List.of(headings));
  }

  void add(Object... cells) {
    rows.add(Arrays.stream(cells).map(String::valueOf).toList());
  }

  /** Brings together the rows that agree in so many first columns. */
  void groupByFirst(int columns) {
    rows.subList(1, rows.size())
        .sort(Comparator.comparing(row -> row.subList(0, columns).toString()));
  }

  @Override
  public String toString() {
    int[] widths = new int[rows.getFirst().size()];
    Arrays.setAll(widths, i -> rows.stream().mapToInt(row -> row.get(i).length()).max().orElse(0));
    StringBuilder text = new StringBuilder();
    for (List<String> row : rows) {
      for (int i = 0; i < widths.length - 1; i++) {
        text.append(row.get(i)).repeat(' ', widths[i] + GAP - row.get(i).length());
      }
      text.append(row.getLast()).append(System.lineSeparator());
    }
    return text.toString();
  }
}
