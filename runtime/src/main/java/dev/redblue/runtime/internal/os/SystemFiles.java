package dev.redblue.runtime.internal.os;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.FileReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.stream.Stream;

/** Reads the small files of /proc and /sys. One that is missing or odd gives no value. */
final class SystemFiles {
  private SystemFiles() {}

  static List<String> lines(Path file) {
    return read(file, Stream::toList, List.of());
  }

  /** The first line that starts with the label, without the label and a colon after it. */
  static Optional<String> field(Path file, String label) {
    return read(
            file,
            lines -> lines.filter(line -> line.startsWith(label)).findFirst(),
            Optional.<String>empty())
        .map(line -> line.substring(label.length()).strip())
        .map(rest -> rest.startsWith(":") ? rest.substring(1).strip() : rest);
  }

  private static <T> T read(Path file, Function<Stream<String>, T> use, T otherwise) {
    // Unlike a channel, a stream can be read by an interrupted thread.
    try (BufferedReader in = new BufferedReader(new FileReader(file.toFile(), UTF_8))) {
      return use.apply(in.lines());
    } catch (IOException | UncheckedIOException absent) {
      return otherwise;
    }
  }

  /** Such a field as a count. A size in K, kB or M comes as bytes. */
  static OptionalLong number(Path file, String label) {
    String text = field(file, label).orElse("");
    if (!text.matches("\\d{1,18}|\\d{1,12}(K| kB|M)")) {
      return OptionalLong.empty();
    }
    long unit = text.endsWith("M") ? 1 << 20 : text.matches("\\d+") ? 1 : 1 << 10;
    return OptionalLong.of(Long.parseLong(text.replaceAll("\\D", "")) * unit);
  }
}
