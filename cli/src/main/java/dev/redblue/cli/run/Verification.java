package dev.redblue.cli.run;

import dev.redblue.cli.Summary;
import dev.redblue.cli.data.Data;
import dev.redblue.cli.data.Shape;
import dev.redblue.cli.internal.expr.Finding;
import dev.redblue.kernels.support.Verdict;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A check's verdict as the user is told it.
 *
 * @param verdict the word for it in JSON
 * @param verified whether the result is right, or null if the check could not tell
 * @param isUsable whether the run succeeded, so that its result is written
 */
record Verification(String verdict, @Nullable Boolean verified, boolean isUsable, String reason) {
  static final Verification WRONG = new Verification("wrong", false, false, "the result is wrong");

  static Verification of(Verdict verdict, Data result) {
    return switch (verdict) {
      case RIGHT -> new Verification("right", true, true, "the result passed its check");
      case WRONG -> WRONG;
      case OVERFLOW ->
          new Verification(
              "overflow", null, false, "the result overflows in " + firstNotFinite(result));
      case UNDERFLOW ->
          new Verification(
              "underflow",
              null,
              true,
              "the result underflows, and keeps too few digits to be checked");
    };
  }

  static Verification of(Finding finding) {
    String word = finding.kind().name().toLowerCase(Locale.ROOT);
    return switch (finding.kind()) {
      case RIGHT -> new Verification(word, true, true, finding.reason());
      case WRONG -> new Verification(word, false, false, finding.reason());
      case OVERFLOW -> new Verification(word, null, false, finding.reason());
      case UNCHECKED, IMPRECISE, NONFINITE -> new Verification(word, null, true, finding.reason());
    };
  }

  void addTo(Summary summary) {
    summary
        .line("verified", verified == null ? "could not tell: " + reason : verified ? "yes" : "NO")
        .key("verified", verified)
        .key("verdict", verdict)
        .key("verdictReason", reason);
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
