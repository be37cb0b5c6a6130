package dev.redblue.cli;

import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** JSON text from maps, lists, numbers, booleans and strings. */
public final class Json {
  private static final double EXACT_INTEGERS = 0x1p53;

  private Json() {}

  /** One line of JSON. A whole double has no fraction, and one that is not finite is null. */
  public static String of(@Nullable Object value) {
    StringWriter text = new StringWriter();
    try (JsonWriter writer = new JsonWriter(text)) {
      write(writer, value);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  private static void write(JsonWriter writer, @Nullable Object value) throws IOException {
    switch (value) {
      case null -> writer.nullValue();
      case Map<?, ?> map -> {
        writer.beginObject();
        for (Map.Entry<?, ?> entry : map.entrySet()) {
          write(writer.name(String.valueOf(entry.getKey())), entry.getValue());
        }
        writer.endObject();
      }
      case Iterable<?> list -> {
        writer.beginArray();
        for (Object element : list) {
          write(writer, element);
        }
        writer.endArray();
      }
      case Double real when !Double.isFinite(real) -> writer.nullValue();
      case Double real when real % 1 == 0 && Math.abs(real) <= EXACT_INTEGERS ->
          writer.value(real.longValue());
      case Number number -> writer.value(number);
      case Boolean truth -> writer.value(truth);
      default -> writer.value(value.toString());
    }
  }
}
