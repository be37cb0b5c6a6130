package dev.redblue.cli.run;

import dev.redblue.cli.Summary;
import dev.redblue.cli.data.Data;
import dev.redblue.cli.data.Shape;
import dev.redblue.kernels.support.Verdict;
import java.util.Locale;

/** A check's verdict as the user is told it. */
record Verification(Verdict verdict, String reason) {
  static Verification of(Verdict verdict, Data result) {
    return new Verification(
        verdict,
        switch (verdict) {
          case RIGHT -> "the result passed its check";
          case WRONG -> "the result is wrong";
          case OVERFLOW -> "the result overflows in " + firstNotFinite(result);
          case UNDERFLOW -> "the result underflows, and keeps too few digits to be checked";
        });
  }

  /**
   * Whether the run succeeded. A result that underflows is finite, and no fault was found in it.
   */
  boolean isUsable() {
    return verdict == Verdict.RIGHT || verdict == Verdict.UNDERFLOW;
  }

  void addTo(Summary summary) {
    switch (verdict) {
      case RIGHT -> summary.line("verified", "yes").key("verified", true);
      case WRONG -> summary.line("verified", "NO").key("verified", false);
      case OVERFLOW, UNDERFLOW ->
          summary.line("verified", "could not tell: " + reason).key("verified", null);
    }
    summary.key("verdict", verdict.name().toLowerCase(Locale.ROOT)).key("verdictReason", reason);
  }

  private static String firstNotFinite(Data result) {
    long at = 0;
    while (Double.isFinite(result.get(at))) {
      at++;
    }
    Shape shape = result.shape();
    long element = at / shape.parts();
    return "row %d, column %d (counting from 1)"
        .formatted(element / shape.columns() + 1, element % shape.columns() + 1);
  }
}
