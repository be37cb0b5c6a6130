package dev.redblue.cli.run;

import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.Limits;
import dev.redblue.scheduler.support.Messages;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The value of --size: sides such as 2048, 2^20 or 300x200. */
final class Sides {
  private static final Pattern SIDE = Pattern.compile("(2\\^)?(\\d{1,18})");

  private Sides() {}

  /** Reads one side, or exactly {@code most} of them. */
  static int[] parse(String text, int most, String form) {
    return parse("--size", text, most, form);
  }

  /** The same for another option. */
  static int[] parse(String option, String text, int most, String form) {
    String[] words = text.split("[xX]", -1);
    if (words.length != 1 && words.length != most) {
      throw refusal(option, text, form);
    }
    return Arrays.stream(words).mapToInt(word -> side(word, option, text, form)).toArray();
  }

  private static int side(String word, String option, String text, String form) {
    Matcher side = SIDE.matcher(word.strip());
    if (!side.matches()) {
      throw refusal(option, text, form);
    }
    double number = Double.parseDouble(side.group(2));
    double value = side.group(1) == null ? number : Math.pow(2, number);
    if (value < 1 || value > Limits.EDGES) {
      throw refusal(option, text, form);
    }
    return (int) value;
  }

  private static InputException refusal(String option, String text, String form) {
    return new InputException(
        "%s is %s, with sides from 1 to %d, not %s"
            .formatted(option, form, Limits.EDGES, Messages.quote(text)));
  }
}
