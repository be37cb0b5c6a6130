package dev.redblue.scheduler.support;

import java.util.Locale;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Floating-point numbers as programs and spreadsheets spell them. */
public final class Reals {
  /** Fortran drops the letter to make room for a third digit, and marks 128 bits with a Q. */
  private static final Pattern FORTRAN =
      Pattern.compile("([+-]?\\d{0,3}\\.\\d++)(?:[qQ]([+-]\\d++)|([+-][1-9]\\d\\d))");

  private Reals() {}

  /**
   * Reads a decimal with a point, also with Fortran's exponents (1.5D+00, 0.25-104) or a typeset
   * minus, or nan or inf. It is empty for anything else, Java's own 1f and 0x1p3 included, and for
   * a value past the range.
   */
  public static OptionalDouble parse(String word) {
    if (word.isEmpty() || word.length() > FileLimits.WORD) {
      return OptionalDouble.empty();
    }
    String text = word.replace('\u2212', '-');
    char last = text.charAt(text.length() - 1);
    if (last != '.' && (last < '0' || last > '9')) {
      return switch (text.toLowerCase(Locale.ROOT)) {
        case "nan", "+nan", "-nan" -> OptionalDouble.of(Double.NaN);
        case "inf", "+inf", "infinity", "+infinity" -> OptionalDouble.of(Double.POSITIVE_INFINITY);
        case "-inf", "-infinity" -> OptionalDouble.of(Double.NEGATIVE_INFINITY);
        default -> OptionalDouble.empty();
      };
    }
    if (text.indexOf('x') >= 0 || text.indexOf('X') >= 0) {
      return OptionalDouble.empty();
    }
    try {
      double value = Double.parseDouble(text.replace('D', 'e').replace('d', 'e'));
      return Double.isInfinite(value) ? OptionalDouble.empty() : OptionalDouble.of(value);
    } catch (NumberFormatException _) {
      Matcher fortran = FORTRAN.matcher(text);
      return fortran.matches() ? parse(fortran.replaceFirst("$1e$2$3")) : OptionalDouble.empty();
    }
  }

  /** Why a word is refused as a number. */
  public static String refusal(String word) {
    boolean marks = parse(word.replaceAll("[,.' ]", "")).isPresent();
    return Messages.quote(word)
        + " is not a number that a double holds"
        + (marks ? ": write a decimal point, and no thousands separator" : "");
  }
}
