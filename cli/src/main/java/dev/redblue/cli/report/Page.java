package dev.redblue.cli.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.redblue.cli.Json;
import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.util.Map;
import java.util.Objects;

/**
 * A page that needs no other file. Scripts draw it from a block of JSON, and set text only as text,
 * so nothing of the user's is ever read as markup.
 */
public final class Page {
  private static final String FRAME =
      """
      <!DOCTYPE html>
      <html lang="en">
      <head>
      <meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <meta http-equiv="Content-Security-Policy"
            content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
      <title>RedBlue</title>
      <style>
      %s</style>
      </head>
      <body>
      <noscript>This page is drawn by JavaScript.</noscript>
      <main></main>
      <script id="data" type="application/json">%s</script>
      <script>
      %s</script>
      </body>
      </html>
      """;

  private Page() {}

  /** Writes a page whose scripts are resources beside a class. */
  public static void write(Writer file, Map<String, ?> data, Class<?> owner, String... scripts)
      throws IOException {
    StringBuilder code = new StringBuilder(resource(Page.class, "drawing.js"));
    for (String script : scripts) {
      code.append(resource(owner, script));
    }
    // Only "<" can end a script element, or open a comment that hides its end.
    String json = Json.of(data).replace("<", "\\u003c");
    file.write(FRAME.formatted(resource(Page.class, "page.css"), json, code));
  }

  private static String resource(Class<?> owner, String name) throws IOException {
    try (InputStream text = Objects.requireNonNull(owner.getResourceAsStream(name), name)) {
      return new String(text.readAllBytes(), UTF_8);
    }
  }
}
