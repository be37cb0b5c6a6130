package dev.redblue.cli.run;

import dev.redblue.cli.Output;
import dev.redblue.runtime.Settings;
import dev.redblue.runtime.Store;
import dev.redblue.runtime.support.Cluster;
import dev.redblue.runtime.support.Host;
import dev.redblue.scheduler.InputException;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The mixin of a command that opens a runtime. */
public final class RuntimeOptions {
  @Option(names = "--no-pin", order = 40, description = "Leave the workers unpinned.")
  boolean unpinned;

  @Option(
      names = "--pin",
      order = 40,
      description = "Pin the workers even under a CPU quota that is below the number of CPUs.")
  boolean pinned;

  @Option(
      names = "--profile",
      order = 41,
      paramLabel = "FILE",
      description = "The machine profile (default: redblue/profile in the user's cache directory).")
  @Nullable Path profile;

  /** Made by picocli. */
  public RuntimeOptions() {}

  /** The settings for a store, with the runtime's notices sent to the user. */
  public Settings settings(Store store, Output output) {
    if (pinned && unpinned) {
      throw new InputException("give either --pin or --no-pin");
    }
    Settings settings =
        Settings.defaults().withStore(store).withProfile(profile()).withLog(output::note);
    return pinned || unpinned ? settings.withPinning(pinned) : settings;
  }

  /** Whether workers are to be pinned. */
  public boolean pins() {
    return pinned || (!unpinned && !Host.hasRationedCpus());
  }

  /** The profile's file. A launcher binds processes to other CPUs, so a cluster has its own. */
  public Path profile() {
    return profile != null
        ? profile
        : cacheDirectory()
            .resolve("redblue")
            .resolve(
                Cluster.joined().isPresent()
                    ? "cluster-profile-" + Runtime.getRuntime().availableProcessors()
                    : "profile");
  }

  private static Path cacheDirectory() {
    String named = System.getenv("XDG_CACHE_HOME");
    if (named != null && Path.of(named).isAbsolute()) {
      return Path.of(named);
    }
    String home = Objects.requireNonNullElse(System.getenv("HOME"), "");
    return Path.of(
        home.isEmpty() ? System.getProperty("user.home") : home,
        System.getProperty("os.name").startsWith("Mac") ? "Library/Caches" : ".cache");
  }
}
