package dev.redblue.bench;

import java.util.Locale;

/** The text of a plot. */
public final class Svg {
  private final StringBuilder text = new StringBuilder();

  /** Starts a white picture. */
  public Svg(int width, int height) {
    add(
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 %d %d' font-family='sans-serif'"
            + " font-size='11'><rect width='100%%' height='100%%' fill='white'/>",
        width, height);
  }

  /** Adds a line of markup. */
  @SuppressWarnings("AnnotateFormatMethod") // The annotation's library is no dependency.
  public void add(String format, Object... values) {
    text.append(String.format(Locale.ROOT, format, values)).append('\n');
  }

  /** The whole picture. */
  public String finish() {
    return text + "</svg>\n";
  }
}
