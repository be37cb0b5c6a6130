package dev.redblue.cli;

import dev.redblue.runtime.support.Quantities;
import dev.redblue.scheduler.support.Messages;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Sizes, times and numbers, as users write and read them. */
public final class Units {
  private static final Pattern AMOUNT = Pattern.compile("(\\d{1,30}(?:\\.\\d{1,30})?) ?([a-z]*)");
  private static final Pattern BYTE_UNIT = Pattern.compile("b?|[kmgt](i?b)?");

  private static final int KIBI = 1024;

  private Units() {}

  /** Reads bytes: 4096, 512KiB, 1.5M (binary, as in -Xmx) or 2MB (decimal). */
  public static final class Bytes implements ITypeConverter<Long> {
    /** Made by picocli. */
    public Bytes() {}

    @Override
    public Long convert(String text) {
      Matcher amount = AMOUNT.matcher(text.strip().toLowerCase(Locale.ROOT));
      if (!amount.matches() || !BYTE_UNIT.matcher(amount.group(2)).matches()) {
        throw refusal(text, "is not a size such as 4096, 512KiB or 1MiB");
      }
      String unit = amount.group(2);
      int power = unit.isEmpty() ? 0 : "bkmgt".indexOf(unit.charAt(0));
      return times(text, amount.group(1), Math.powExact(unit.length() == 2 ? 1000L : KIBI, power));
    }
  }

  /** Reads a time: 500ms, 5s, 2m or 1h. A bare number is seconds. */
  static final class Time implements ITypeConverter<Duration> {
    private static final Map<String, Duration> UNITS =
        Map.of(
            "us", Duration.ofNanos(1000),
            "ms", Duration.ofMillis(1),
            "", Duration.ofSeconds(1),
            "s", Duration.ofSeconds(1),
            "m", Duration.ofMinutes(1),
            "min", Duration.ofMinutes(1),
            "h", Duration.ofHours(1));

    @Override
    public Duration convert(String text) {
      Matcher amount = AMOUNT.matcher(text.strip().toLowerCase(Locale.ROOT));
      Duration unit = amount.matches() ? UNITS.get(amount.group(2)) : null;
      if (unit == null) {
        throw refusal(text, "is not a time such as 500ms, 5s or 2m");
      }
      return Duration.ofNanos(times(text, amount.group(1), unit.toNanos()));
    }
  }

  private static long times(String text, String amount, long unit) {
    try {
      return new BigDecimal(amount)
          .multiply(BigDecimal.valueOf(unit))
          .toBigInteger()
          .longValueExact();
    } catch (ArithmeticException _) {
      throw refusal(text, "is too large");
    }
  }

  private static TypeConversionException refusal(String text, String why) {
    return new TypeConversionException(Messages.quote(text) + " " + why);
  }

  /** Bytes in a binary unit, such as "1.5 MiB". */
  public static String bytes(long bytes) {
    return Quantities.bytes(bytes);
  }

  /** A time to three digits, such as "12.3 ms". */
  public static String seconds(double seconds) {
    return Quantities.seconds(seconds);
  }

  /** A count with its noun, such as "1 node" or "1,176 nodes". */
  public static String count(long count, String noun) {
    return Quantities.count(count, noun);
  }

  /** A number of the model: every digit before the point, and at most six after the first. */
  public static String number(double value) {
    return Math.abs(value) >= 1e6 ? "%.0f".formatted(value) : rounded(value, 7);
  }

  /** A number to a few significant digits. */
  public static String rounded(double value, int digits) {
    return Quantities.rounded(value, digits);
  }
}
