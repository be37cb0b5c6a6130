package dev.redblue.scheduler.support;

import dev.redblue.scheduler.InputException;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Reads a text file as lines of words and numbers, past blank lines and comments. */
public final class Tokenizer {
  private static final int SAFE_DIGITS = 18;
  private static final Pattern DECIMAL = Pattern.compile("[+-]?\\d+(\\.\\d*)?([eE][+-]?\\d\\d?)?");
  private static final Pattern THOUSANDS = Pattern.compile("[+-]?[1-9]\\d{0,2}[.,]\\d{3}");

  private final TextFile file;
  private final StringBuilder line;
  private final char commentMark;
  private final Consumer<String> comments;
  private int position;
  private int end;
  private boolean started;

  /** Starts at the file's current line. Lines that are only a comment go to the consumer. */
  public Tokenizer(TextFile file, char commentMark, Consumer<String> comments) {
    this.file = file;
    this.line = file.line();
    this.commentMark = commentMark;
    this.comments = comments;
  }

  /** Whether a character only separates words. */
  public static boolean isBlank(char c) {
    return c == ' ' || c == '\t' || c == '\f' || (c >= 0x80 && Character.isSpaceChar(c));
  }

  /** Moves to the next line that has a word. */
  public boolean nextLine() {
    while (!started || file.next()) {
      started = true;
      position = 0;
      end = 0;
      while (end < line.length() && line.charAt(end) != commentMark) {
        end++;
      }
      if (hasWord()) {
        return true;
      } else if (end < line.length()) {
        comments.accept(line.substring(end));
      }
    }
    position = end = 0;
    return false;
  }

  /** Whether the line has another word. */
  public boolean hasWord() {
    while (position < end && isBlank(line.charAt(position))) {
      position++;
    }
    return position < end;
  }

  /** Whether the next word starts with a letter. */
  public boolean startsWithLetter() {
    return hasWord() && Character.isLetter(line.charAt(position));
  }

  /** The next word; {@code what} names it if it is missing. */
  public String word(String what) {
    if (!hasWord()) {
      throw error("the line ends before " + what);
    }
    int from = position;
    while (position < end && !isBlank(line.charAt(position))) {
      position++;
    }
    if (position - from > FileLimits.WORD) {
      throw error("a word may have at most " + FileLimits.WORD + " characters");
    }
    return line.substring(from, position);
  }

  /** The next word in lower case. */
  public String keyword(String what) {
    return word(what).toLowerCase(Locale.ROOT);
  }

  /** The rest of the line, without its comment. */
  public String rest() {
    String rest = hasWord() ? line.substring(position, end).strip() : "";
    position = end;
    return rest;
  }

  /** The next word as a whole number from 0 to {@code most}. */
  public long natural(String what, long most) {
    if (hasWord()) {
      long value = 0;
      int at = position;
      int last = Math.min(end, position + SAFE_DIGITS);
      while (at < last && line.charAt(at) >= '0' && line.charAt(at) <= '9') {
        value = value * 10 + (line.charAt(at++) - '0');
      }
      if ((at == end || isBlank(line.charAt(at))) && value <= most) {
        position = at;
        return value;
      }
    }
    String word = word(what);
    try {
      return natural(word, what, most);
    } catch (InputException e) {
      throw error(String.valueOf(e.getMessage()));
    }
  }

  /** A whole number from 0 to {@code most}, which may be spelled 3.0 or 3e2. */
  public static long natural(String word, String what, long most) {
    String found = ", not " + Messages.quote(word);
    if (THOUSANDS.matcher(word).matches()) {
      throw new InputException(what + " must be a whole number without separators" + found);
    }
    boolean numeric = word.length() <= FileLimits.WORD && DECIMAL.matcher(word).matches();
    BigDecimal value = numeric ? new BigDecimal(word).stripTrailingZeros() : null;
    if (value == null || value.scale() > 0) {
      throw new InputException(what + " must be a whole number" + found);
    } else if (value.signum() < 0) {
      throw new InputException(what + " must not be negative, but is " + Messages.quote(word));
    } else if (value.compareTo(BigDecimal.valueOf(most)) > 0) {
      throw new InputException(what + " may be at most " + most + found);
    }
    return value.longValueExact();
  }

  /** Refuses anything more on the line; {@code what} names what came last. */
  public void endOfLine(String what) {
    if (hasWord()) {
      throw error("unexpected " + Messages.quote(rest()) + " after " + what);
    }
  }

  /** A refusal that names the file and the current line. */
  public InputException error(String message) {
    return file.error(file.number(), message);
  }
}
