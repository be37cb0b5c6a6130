package dev.redblue.runtime.internal.store;

import dev.redblue.runtime.Store;

/** Makes the slow memory that a user has chosen. */
public final class SlowMemories {
  private SlowMemories() {}

  /** Reserves room in memory for so many doubles. */
  public static SlowMemory create(Store kind, long doubles) {
    return switch (kind) {
      case ARENA -> new ArenaMemory(doubles);
      case CHRONICLE -> {
        ChronicleSetup.require();
        yield ChronicleMemory.inMemory(doubles);
      }
    };
  }
}
