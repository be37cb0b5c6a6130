package dev.redblue.runtime.internal.store;

import java.util.concurrent.atomic.AtomicInteger;

/** A slow memory with several owners, of whom the last to close it frees it. */
public final class SharedMemory implements SlowMemory {
  private final SlowMemory memory;
  private final AtomicInteger owners = new AtomicInteger(1);

  /** Takes over the memory, with the caller as its first owner. */
  public SharedMemory(SlowMemory memory) {
    this.memory = memory;
  }

  /** Adds an owner, who must close it once. Only an owner may call it. */
  public SharedMemory share() {
    owners.incrementAndGet();
    return this;
  }

  @Override
  public Port port() {
    return memory.port();
  }

  @Override
  public void close() {
    if (owners.decrementAndGet() == 0) {
      memory.close();
    }
  }
}
