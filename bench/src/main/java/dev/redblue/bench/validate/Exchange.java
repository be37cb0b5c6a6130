package dev.redblue.bench.validate;

import com.google.gson.Gson;
import dev.redblue.runtime.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The temporary folder through which the command and its measuring JVMs talk. */
record Exchange(Path folder) implements AutoCloseable {
  /** What a measuring JVM is to run. */
  record Order(
      int shades,
      long cacheBytes,
      String profile,
      boolean pinning,
      List<Configuration> configurations) {
    Order only(List<Configuration> some) {
      return new Order(shades, cacheBytes, profile, pinning, some);
    }

    Settings settings() {
      return Settings.defaults().withProfile(Path.of(profile)).withPinning(pinning);
    }
  }

  /** Its answer: forecasts if it made the plans, and the median run of each turn, warm-up first. */
  record Answer(List<Forecast> forecasts, List<Observation> turns) {}

  static Exchange create() throws IOException {
    return new Exchange(Files.createTempDirectory("redblue-validate"));
  }

  void write(Record message) throws IOException {
    Files.writeString(file(message.getClass()), new Gson().toJson(message));
  }

  <T extends Record> T read(Class<T> kind) throws IOException {
    return new Gson().fromJson(Files.readString(file(kind)), kind);
  }

  /** Where a plan is kept, so that later passes run the strategy that the first one predicted. */
  Path plan(Configuration configuration) {
    return folder.resolve(configuration.name().replace('/', '_'));
  }

  private Path file(Class<?> kind) {
    return folder.resolve(kind.getSimpleName());
  }

  @Override
  public void close() throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.toList()) {
        Files.delete(file);
      }
    }
    Files.delete(folder);
  }
}
