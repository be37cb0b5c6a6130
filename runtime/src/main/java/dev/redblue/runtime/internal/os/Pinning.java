package dev.redblue.runtime.internal.os;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/**
 * Gives each worker of one runtime a CPU, away from those of other runtimes on the machine.
 *
 * <p>A claim on a CPU is a lock on one byte of {@code /dev/null}, which every process can open. It
 * leaves no file behind, and the system drops it when its owner dies. Each CPU has a stack of such
 * bytes, and a worker takes the lowest one free anywhere. A runtime's first worker, the only busy
 * one under a plan for one shade, also avoids the first workers of others.
 */
public final class Pinning implements AutoCloseable {
  private static final long FIRST_BYTE = 0x5265_6442_0000_0000L;
  private static final long CPUS_A_LEVEL = 1 << 17;
  private static final int LEVELS = 16;
  private static final int LEADER_LEVEL = LEVELS;

  private final List<Integer> cpus;
  private final List<Integer> chosen = new ArrayList<>();
  private int descriptor;

  /** Needs {@link #obstacle} to be empty. */
  public Pinning(Topology topology) {
    cpus = topology.cpus();
    descriptor = Linux.open("/dev/null");
  }

  /** Why threads cannot be pinned here, if they cannot. */
  public static Optional<String> obstacle() {
    return Linux.obstacle();
  }

  /** Pins the calling thread, and says whether the mask read back shows it. */
  public static boolean pinCurrentThread(int cpu) {
    BitSet wanted = new BitSet();
    wanted.set(cpu);
    Linux.setAffinity(wanted);
    return Linux.affinity().equals(wanted);
  }

  /** The CPU for a shade. With more shades than CPUs, they take turns. */
  public int cpuOf(int shade) {
    int slot = shade % cpus.size();
    while (chosen.size() <= slot) {
      chosen.add(claim());
    }
    return chosen.get(slot);
  }

  private int claim() {
    List<Integer> candidates = cpus.stream().filter(cpu -> !chosen.contains(cpu)).toList();
    for (int level = 0; level < LEVELS && descriptor >= 0; level++) {
      if (chosen.isEmpty()) {
        for (int cpu : candidates) {
          if (lock(LEADER_LEVEL, cpu, true)) {
            if (lock(level, cpu, true)) {
              return cpu;
            }
            lock(LEADER_LEVEL, cpu, false);
          }
        }
      }
      for (int cpu : candidates) {
        if (lock(level, cpu, true)) {
          return cpu;
        }
      }
    }
    return candidates.getFirst();
  }

  private boolean lock(int level, int cpu, boolean take) {
    return Linux.lock(descriptor, FIRST_BYTE + level * CPUS_A_LEVEL + cpu, take);
  }

  /** Drops the claims. */
  @Override
  public void close() {
    if (descriptor >= 0) {
      Linux.close(descriptor);
      descriptor = -1;
    }
  }
}
