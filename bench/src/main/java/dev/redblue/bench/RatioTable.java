package dev.redblue.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Every ratio of a bench run beside its target, as a Markdown table. */
final class RatioTable {
  private final StringBuilder text =
      new StringBuilder(
          """
          | Row | Ours | Against | Ratio | Target | Each case, with the range of its rounds |
          |---|---|---|---|---|---|
          """);

  void add(Row row, List<Outcome> outcomes) {
    for (Row.Target target : row.targets()) {
      double mean = RowReport.geometricMean(target, outcomes);
      String goal = target.reach() > 0 ? times(target.reach()) : "";
      line(
          row,
          target.ours(),
          String.join(" or ", target.peers()),
          Double.isNaN(mean) ? "not measured" : times(mean),
          mean < target.reach() ? goal + ", missed" : goal,
          cases(target, outcomes));
    }
    List<String> conclusion = row.conclude(outcomes);
    if (!conclusion.isEmpty()) {
      line(row, "", "", "", "", String.join("; ", conclusion));
    }
  }

  private static String cases(Row.Target target, List<Outcome> outcomes) {
    List<String> cases = new ArrayList<>();
    for (Outcome outcome : outcomes) {
      double[] ratios = outcome.ratios(target);
      if (ratios.length > 0) {
        cases.add(outcome.measured().label() + ": " + RowReport.withRange(ratios));
      }
    }
    return String.join("; ", cases);
  }

  private void line(Row row, String... cells) {
    text.append("| `" + row.name() + "` | " + String.join(" | ", cells) + " |\n");
  }

  String markdown() {
    return text.toString();
  }

  private static String times(double ratio) {
    return String.format(Locale.ROOT, "%.2fx", ratio);
  }
}
