package dev.redblue.bench;

import java.util.List;
import java.util.Locale;

/** Every ratio of a bench run beside its target, as a Markdown table. */
final class RatioTable {
  private final StringBuilder text =
      new StringBuilder("| Row | Ours | Against | Ratio | Target |\n|---|---|---|---|---|\n");

  void add(Row row, List<Outcome> outcomes) {
    for (Row.Target target : row.targets()) {
      double mean = RowReport.geometricMean(target, outcomes);
      String goal = target.reach() > 0 ? times(target.reach()) : "";
      List<String> cells =
          List.of(
              "`" + row.name() + "`",
              target.ours(),
              String.join(" or ", target.peers()),
              Double.isNaN(mean) ? "not measured" : times(mean),
              mean < target.reach() ? goal + ", missed" : goal);
      text.append("| ").append(String.join(" | ", cells)).append(" |\n");
    }
  }

  String markdown() {
    return text.toString();
  }

  private static String times(double ratio) {
    return String.format(Locale.ROOT, "%.2fx", ratio);
  }
}
