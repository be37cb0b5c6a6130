package dev.redblue.runtime.internal.plan;

import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.support.OptionalLibrary;
import java.util.List;

/** Micrometer, which users who pass no registry may exclude. */
public final class MicrometerLibrary {
  private static final OptionalLibrary CORE =
      new OptionalLibrary(
          "io.micrometer:micrometer-core",
          "micrometer.core",
          List.of("io.micrometer.core.instrument.MeterRegistry"));

  private MicrometerLibrary() {}

  /** Refuses unless {@code RunMetrics} can be made. */
  public static void require() {
    List<Module> modules = CORE.modules();
    if (modules.isEmpty()) {
      throw new InputException(CORE.absence("a meter registry"));
    }
    MicrometerLibrary.class.getModule().addReads(modules.getFirst());
  }
}
