package dev.redblue.runtime.support;

import dev.redblue.runtime.internal.os.Topology;
import dev.redblue.runtime.internal.store.ChronicleMemory;

/**
 * What the runtime knows of the machine and does to the process, for a process that RedBlue owns.
 */
public final class Host {
  private Host() {}

  /** The processor's name. */
  public static String cpuModel() {
    return Topology.detect().model();
  }

  /** Whether a quota gives the process less time than the CPUs that it may use have. */
  public static boolean hasRationedCpus() {
    return Topology.detect().isRationed();
  }

  /** Has another thread load Chronicle's classes, ahead of the first store. */
  public static void preloadChronicle() {
    ChronicleMemory.preload();
  }
}
