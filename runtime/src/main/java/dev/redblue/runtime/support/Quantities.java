package dev.redblue.runtime.support;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;

/** Sizes, times and counts, as people read them. */
public final class Quantities {
  private static final List<String> BINARY_UNITS = List.of("B", "KiB", "MiB", "GiB", "TiB", "PiB");
  private static final int KIBI = 1024;

  private Quantities() {}

  /** Bytes in a binary unit, such as "1.5 MiB". */
  public static String bytes(long bytes) {
    double amount = (double) bytes;
    int unit = 0;
    while (amount >= KIBI && unit < BINARY_UNITS.size() - 1) {
      amount /= KIBI;
      unit++;
    }
    return rounded(amount, 4) + " " + BINARY_UNITS.get(unit);
  }

  /** A time to three digits, such as "12.3 ms". */
  public static String seconds(double seconds) {
    if (seconds >= 1) {
      return rounded(seconds, 3) + " s";
    } else if (seconds >= 1e-3) {
      return rounded(seconds * 1e3, 3) + " ms";
    }
    return seconds >= 1e-6 ? rounded(seconds * 1e6, 3) + " us" : rounded(seconds * 1e9, 3) + " ns";
  }

  /** A count with its noun, such as "1 node" or "1,176 nodes". */
  public static String count(long count, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
  }

  /** A number to a few significant digits. */
  public static String rounded(double value, int digits) {
    if (!Double.isFinite(value)) {
      return Double.toString(value);
    }
    return new BigDecimal(value, new MathContext(digits)).stripTrailingZeros().toPlainString();
  }
}
