package dev.redblue.runtime;

import dev.redblue.runtime.internal.plan.EngineSettings;
import dev.redblue.runtime.internal.plan.MicrometerLibrary;
import dev.redblue.runtime.internal.plan.RunMetrics;
import dev.redblue.runtime.internal.plan.RunResult;
import dev.redblue.runtime.support.BlockFile;
import io.micrometer.core.instrument.MeterRegistry;
import java.nio.file.Path;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** How a {@link RedBlue} runtime is set up. It is immutable: each method returns a changed copy. */
public final class Settings {
  private Store store = Store.ARENA;
  private @Nullable Boolean pinning;
  private @Nullable Path profile;
  private boolean cluster;
  private @Nullable MachineModel machine;
  private Consumer<RunResult> metrics = _ -> {};
  private Consumer<String> log =
      line -> System.getLogger("dev.redblue.runtime.RedBlue").log(System.Logger.Level.INFO, line);

  private UnaryOperator<BlockFile> disk = UnaryOperator.identity();

  private Settings() {}

  /** The arena, pinned workers where that can be had, no meters, and no file. */
  public static Settings defaults() {
    return new Settings();
  }

  /** Sets what slow memory is made of. A new store file is a Chronicle Map only if this says so. */
  public Settings withStore(Store kind) {
    return with(copy -> copy.store = Objects.requireNonNull(kind));
  }

  /**
   * Sets whether to pin each worker to a CPU. Unasked they are pinned, but not under a CPU quota
   * below the number of CPUs that the process may use.
   */
  public Settings withPinning(boolean pin) {
    return with(copy -> copy.pinning = pin);
  }

  /** Keeps what calibration measures in a file, so that later processes need not measure it. */
  public Settings withProfile(Path file) {
    return with(copy -> copy.profile = Objects.requireNonNull(file));
  }

  /** Has each run's times and bytes, shade by shade, added to meters in a registry. */
  @SuppressWarnings("exports") // Only those who call it need Micrometer, and they require it.
  public Settings withMeterRegistry(MeterRegistry meters) {
    MicrometerLibrary.require();
    Consumer<RunResult> recorder = new RunMetrics(Objects.requireNonNull(meters));
    return with(copy -> copy.metrics = recorder);
  }

  /** Sends the runtime's few notices there, in place of the {@link System.Logger}. */
  public Settings withLog(Consumer<String> lines) {
    return with(copy -> copy.log = Objects.requireNonNull(lines));
  }

  /**
   * Sets whether plans span all processes of the MPI job that this one is in. Each must then make
   * the same calls to plan, load, run and read, in the same order and on the same data. It needs
   * the library {@code dev.redblue:redblue-mpi}.
   */
  public Settings withCluster(boolean spans) {
    return with(copy -> copy.cluster = spans);
  }

  /**
   * Has plans made and predicted for another machine. Nothing is measured then, and no plan can
   * run.
   */
  public Settings withMachine(MachineModel other) {
    return with(copy -> copy.machine = Objects.requireNonNull(other));
  }

  /** Puts a simulated disk between a store and its file. */
  Settings withDisk(UnaryOperator<BlockFile> simulated) {
    return with(copy -> copy.disk = simulated);
  }

  EngineSettings forEngine() {
    return new EngineSettings(
        store,
        pinning,
        profile,
        metrics,
        log,
        cluster,
        machine == null ? null : machine.simulated(),
        disk);
  }

  private Settings with(Consumer<Settings> change) {
    Settings copy = new Settings();
    copy.store = store;
    copy.pinning = pinning;
    copy.profile = profile;
    copy.metrics = metrics;
    copy.log = log;
    copy.cluster = cluster;
    copy.machine = machine;
    copy.disk = disk;
    change.accept(copy);
    return copy;
  }
}
