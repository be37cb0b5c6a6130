package dev.redblue.runtime.internal.os;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Gives each worker of one runtime a CPU, away from those of other runtimes on the machine.
 *
 * <p>A claim on a CPU is a lock on its folder in sysfs, which every user can open and no other
 * program has a reason to lock. It leaves no file behind, and the system drops it when its owner
 * dies. Each container has its own sysfs, so the search starts where the system has put the new
 * worker: the system sees the load of all containers.
 */
final class CpuClaims implements AutoCloseable {
  private final Topology topology;
  private final Path sysfs;
  private final List<Integer> chosen = new ArrayList<>();
  private final List<Integer> descriptors = new ArrayList<>();

  CpuClaims(Topology topology, Path sysfs) {
    this.topology = topology;
    this.sysfs = sysfs;
  }

  /** The CPU for a shade that runs on the given one now. More shades than CPUs take turns. */
  int cpuOf(int shade, int current) {
    int slot = shade % topology.cpus().size();
    while (chosen.size() <= slot) {
      chosen.add(claim(candidates(current)));
    }
    return chosen.get(slot);
  }

  boolean isChosen(int cpu) {
    return chosen.contains(cpu);
  }

  /** Whole cores come before their siblings, and among each the current core comes first. */
  private List<Integer> candidates(int current) {
    List<Integer> cpus = topology.cpus();
    int cores = topology.cores();
    int start = Math.max(0, cpus.indexOf(current));
    return IntStream.range(0, cpus.size())
        .boxed()
        .sorted(Comparator.comparingInt(i -> i / cores * cores + Math.floorMod(i - start, cores)))
        .map(cpus::get)
        .filter(cpu -> !isChosen(cpu))
        .toList();
  }

  private int claim(List<Integer> candidates) {
    int cpu = firstLocked(candidates, "");
    if (chosen.isEmpty()) {
      // A first worker is the only busy one under a plan for one shade, so it avoids other firsts.
      int first = firstLocked(cpu < 0 ? candidates : List.of(cpu), "topology");
      cpu = cpu < 0 ? first : cpu;
    }
    return cpu < 0 ? candidates.getFirst() : cpu;
  }

  private int firstLocked(List<Integer> candidates, String part) {
    for (int cpu : candidates) {
      int descriptor = Linux.openLocked(sysfs.resolve("cpu" + cpu).resolve(part));
      if (descriptor >= 0) {
        descriptors.add(descriptor);
        return cpu;
      }
    }
    return -1;
  }

  /** Drops the claims. */
  @Override
  public void close() {
    descriptors.forEach(Linux::close);
    descriptors.clear();
  }
}
