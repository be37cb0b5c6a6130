package dev.redblue.cli;

import dev.redblue.runtime.support.JsonText;
import org.jspecify.annotations.Nullable;

/** JSON text from maps, lists, numbers, booleans and strings. */
public final class Json {

  private Json() {}

  /** One line of JSON. A whole double has no fraction, and one that is not finite is null. */
  public static String of(@Nullable Object value) {
    return JsonText.of(value);
  }
}
