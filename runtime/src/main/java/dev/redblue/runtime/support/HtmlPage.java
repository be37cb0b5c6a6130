package dev.redblue.runtime.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.util.Map;
import java.util.Objects;

/**
 * A page that needs no other file. Scripts draw it from a block of JSON, and set text only as text,
 * so nothing of the user's is ever read as markup.
 */
public final class HtmlPage {
  private HtmlPage() {}

  /** Writes a page whose scripts are resources beside a class. */
  public static void write(Writer file, Map<String, ?> data, Class<?> owner, String... scripts)
      throws IOException {
    StringBuilder code = new StringBuilder(resource(HtmlPage.class, "drawing.js"));
    for (String script : scripts) {
      code.append(resource(owner, script));
    }
    // Only "<" can end a script element, or open a comment that hides its end.
    String json = JsonText.of(data).replace("<", "\\u003c");
    String frame = resource(HtmlPage.class, "page.html");
    file.write(frame.formatted(resource(HtmlPage.class, "page.css"), json, code));
  }

  private static String resource(Class<?> owner, String name) throws IOException {
    try (InputStream text = Objects.requireNonNull(owner.getResourceAsStream(name), name)) {
      return new String(text.readAllBytes(), UTF_8);
    }
  }
}
