package dev.redblue.runtime.support;

import dev.redblue.runtime.internal.os.ForeignLoad;
import dev.redblue.runtime.internal.os.Topology;
import dev.redblue.runtime.internal.predict.ProfileFile;
import dev.redblue.runtime.internal.store.ChronicleMemory;
import java.nio.file.Path;
import java.util.function.BooleanSupplier;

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

  /** Whether a file is a sound profile of another CPU, or of another number of them. */
  public static boolean isForeignProfile(Path file) {
    return new ProfileFile(file, Topology.detect(), _ -> {}).isForeign();
  }

  /** The CPUs that the process can keep busy. */
  public static int cpus() {
    return Topology.detect().usable();
  }

  /** A core's private cache. */
  public static long cacheBytes() {
    return Topology.detect().cacheBytes();
  }

  /**
   * Starts to watch for other processes on this one's CPUs. The answer says whether they have been
   * busy since.
   */
  public static BooleanSupplier watchLoad() {
    return new ForeignLoad(Topology.detect().cpus())::wasBusy;
  }

  /** Has another thread load Chronicle's classes, ahead of the first store. */
  public static void preloadChronicle() {
    ChronicleMemory.preload();
  }
}
