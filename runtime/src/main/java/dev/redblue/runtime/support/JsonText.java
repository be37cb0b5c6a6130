package dev.redblue.runtime.support;

import java.util.HexFormat;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** JSON text from maps, lists, numbers, booleans and strings. */
public final class JsonText {
  private static final double EXACT_INTEGERS = 0x1p53;

  private JsonText() {}

  /** One line of JSON. A whole double has no fraction, and one that is not finite is null. */
  public static String of(@Nullable Object value) {
    StringBuilder text = new StringBuilder();
    append(text, value);
    return text.toString();
  }

  private static void append(StringBuilder text, @Nullable Object value) {
    switch (value) {
      case null -> text.append("null");
      case Map<?, ?> map -> {
        text.append('{');
        String comma = "";
        for (Map.Entry<?, ?> entry : map.entrySet()) {
          quote(text.append(comma), String.valueOf(entry.getKey()));
          append(text.append(':'), entry.getValue());
          comma = ",";
        }
        text.append('}');
      }
      case Iterable<?> list -> {
        text.append('[');
        String comma = "";
        for (Object element : list) {
          append(text.append(comma), element);
          comma = ",";
        }
        text.append(']');
      }
      case Number number when !Double.isFinite(number.doubleValue()) -> text.append("null");
      case Double real when real % 1 == 0 && Math.abs(real) <= EXACT_INTEGERS ->
          text.append(real.longValue());
      case Number number -> text.append(number);
      case Boolean truth -> text.append(truth);
      default -> quote(text, value.toString());
    }
  }

  private static void quote(StringBuilder text, String string) {
    text.append('"');
    for (int i = 0; i < string.length(); i++) {
      char c = string.charAt(i);
      switch (c) {
        case '"', '\\' -> text.append('\\').append(c);
        case '\n' -> text.append("\\n");
        case '\r' -> text.append("\\r");
        case '\t' -> text.append("\\t");
        default -> {
          // Older JavaScript ends a line at the two separators, even within a string.
          if (c < ' ' || c == 0x2028 || c == 0x2029) {
            text.append("\\u").append(HexFormat.of().toHexDigits(c));
          } else {
            text.append(c);
          }
        }
      }
    }
    text.append('"');
  }
}
