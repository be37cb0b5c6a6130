package dev.redblue.bench;

import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;

/** Prints a row as its cases finish. */
record RowReport(Row row, PrintWriter out) {
  void heading() {
    line("%s: %s", row.name(), row.title());
  }

  void outcome(Outcome outcome) {
    line("  %s", outcome.measured().label());
    for (String contender : outcome.rounds().keySet()) {
      double seconds = outcome.seconds(contender);
      StringBuilder text =
          new StringBuilder(format("    %-32s %10.3f ms", contender, seconds * 1e3));
      if (outcome.flops() > 0) {
        text.append(format(" %7.1f GFLOP/s", outcome.flops() / seconds / 1e9));
      }
      Double bytes = outcome.allocation().get(contender);
      if (bytes != null) {
        text.append(format("  %.0f B a run in the whole JVM", bytes));
      }
      for (Row.Target target : row.targets()) {
        double[] ratios = outcome.ratios(target);
        if (target.ours().equals(contender) && ratios.length > 0) {
          text.append("  ").append(withRange(ratios));
        }
      }
      line("%s", text);
    }
    outcome.notes().stream().distinct().forEach(note -> line("    %s", note));
  }

  void conclusion(List<Outcome> outcomes) {
    for (Row.Target target : row.targets()) {
      double mean = geometricMean(target, outcomes);
      String pair = target.ours() + " against " + String.join(" or ", target.peers());
      if (Double.isNaN(mean)) {
        line("  %s: not measured", pair);
      } else {
        String verdict = mean >= target.reach() ? "reached" : "missed";
        line(
            "  %s: %.2fx%s%s",
            pair,
            mean,
            outcomes.size() > 1 ? " (geometric mean)" : "",
            target.reach() > 0 ? format(", target %.2fx %s", target.reach(), verdict) : "");
      }
    }
    row.conclude(outcomes).forEach(text -> line("  %s", text));
    line("");
  }

  /** The median of sorted ratios, and their range. */
  static String withRange(double[] ratios) {
    return format(
        "%.2fx (%.2f to %.2f)", Outcome.median(ratios), ratios[0], ratios[ratios.length - 1]);
  }

  /** Over the cases in which both sides ran, of each case's median ratio; NaN if there is none. */
  static double geometricMean(Row.Target target, List<Outcome> outcomes) {
    return Math.exp(
        outcomes.stream()
            .map(outcome -> outcome.ratios(target))
            .filter(ratios -> ratios.length > 0)
            .mapToDouble(ratios -> Math.log(Outcome.median(ratios)))
            .average()
            .orElse(Double.NaN));
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private void line(String pattern, Object... values) {
    out.println(format(pattern, values));
    out.flush();
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }
}
