package dev.redblue.cli.internal.expr;

import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.support.TextFile;
import java.nio.file.Path;

/** A program's text, which turns a position in it into a line and a column. */
public final class Source {
  /** The longest program. */
  static final int MOST_CHARACTERS = 1 << 16;

  private final String name;
  final String text;

  private Source(String name, String text) {
    this.name = name;
    this.text = text;
    if (text.stripTrailing().length() > MOST_CHARACTERS) {
      throw error(MOST_CHARACTERS, "a program may have at most " + MOST_CHARACTERS + " characters");
    }
  }

  /** A program from the command line. */
  public static Source of(String text) {
    return new Source("the program", text.replace("\r\n", "\n").replace('\r', '\n'));
  }

  /** A program from a file or a pipe. */
  public static Source read(Path file) {
    StringBuilder text = new StringBuilder();
    try (TextFile lines = TextFile.open(file)) {
      while (text.length() <= MOST_CHARACTERS + 1 && lines.next()) {
        text.append(lines.line()).append('\n');
      }
      // What follows must count, even where the text so far ends in blanks.
      if (text.length() > MOST_CHARACTERS + 1) {
        text.append('#');
      }
    }
    return new Source(file.toString(), text.toString());
  }

  InputException error(int position, String message) {
    int start = text.lastIndexOf('\n', position - 1) + 1;
    long line = 1 + text.chars().limit(start).filter(c -> c == '\n').count();
    return new InputException(
        "%s, line %d, column %d: %s"
            .formatted(name, line, 1 + text.codePointCount(start, position), message));
  }
}
