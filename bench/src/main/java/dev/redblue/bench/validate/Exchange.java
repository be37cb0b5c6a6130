package dev.redblue.bench.validate;

import com.google.gson.Gson;
import dev.redblue.runtime.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The temporary folder through which the command and its measuring JVMs talk. */
record Exchange(Path folder) {
  /** What a measuring JVM is to run. */
  record Order(int shades, String profile, boolean pinning, List<Configuration> configurations) {
    Order only(List<Configuration> some) {
      return new Order(shades, profile, pinning, some);
    }

    Settings settings() {
      return Settings.defaults().withProfile(Path.of(profile)).withPinning(pinning);
    }
  }

  /** Its answer: forecasts if it made the plans, and the median run of each turn, warm-up first. */
  record Answer(List<Forecast> forecasts, List<Observation> turns) {}

  /** Makes a folder that goes when this JVM ends, also by Ctrl-C. */
  static Exchange create(Order order) throws IOException {
    Exchange exchange = new Exchange(Files.createTempDirectory("redblue-validate"));
    exchange.folder.toFile().deleteOnExit();
    exchange.file(Order.class).toFile().deleteOnExit();
    exchange.file(Answer.class).toFile().deleteOnExit();
    order.configurations().forEach(each -> exchange.plan(each).toFile().deleteOnExit());
    return exchange;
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
}
