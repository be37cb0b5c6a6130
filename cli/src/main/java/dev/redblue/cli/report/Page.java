package dev.redblue.cli.report;

import dev.redblue.runtime.support.HtmlPage;
import java.io.IOException;
import java.io.Writer;
import java.util.Map;

/** A page that needs no other file, in the frame of the runtime's reports. */
public final class Page {
  private Page() {}

  /** Writes a page whose scripts are resources beside a class. */
  public static void write(Writer file, Map<String, ?> data, Class<?> owner, String... scripts)
      throws IOException {
    HtmlPage.write(file, data, owner, scripts);
  }
}
