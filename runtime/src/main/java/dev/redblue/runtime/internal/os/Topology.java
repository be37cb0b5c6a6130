package dev.redblue.runtime.internal.os;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The CPUs that the process may use. Missing or odd system data gives defaults, never an error.
 *
 * @param model the processor's name
 * @param cpus their numbers, one of each physical core before any sibling
 * @param cores how many physical cores they span
 * @param quota how many CPUs' time it may use, which a container may set below their number
 * @param cacheBytes one core's second-level cache
 * @param lastCacheBytes the last level's, which cores share
 */
public record Topology(
    String model,
    List<Integer> cpus,
    int cores,
    double quota,
    long cacheBytes,
    long lastCacheBytes) {
  static final Path SYSFS = Path.of("/sys/devices/system/cpu");

  /** Read once, since that takes longer than a small plan runs. */
  private static final double QUOTA = ControlGroups.SYSTEM.cpuQuota();

  private static final int MOST_CACHES = 8;
  private static final long DEFAULT_CACHE = 1 << 20;
  private static final long DEFAULT_LAST_CACHE = 32 << 20;
  private static final long LEAST_CACHE = 128 << 10;
  private static final long MOST_CACHE = 32 << 20;

  /** Reads this machine's. */
  public static Topology detect() {
    boolean isNative = Linux.obstacle().isEmpty();
    BitSet allowed = isNative ? Linux.affinity(Linux.CALLER) : allowedList();
    // The JVM's count heeds the affinity mask and a quota, but rounds the quota up.
    int processors = Runtime.getRuntime().availableProcessors();
    if (allowed.isEmpty()) {
      allowed.set(0, processors);
    }
    long cache = isNative ? Linux.secondLevelCacheBytes() : 0;
    return of(SYSFS, allowed, Math.min(processors, QUOTA), cache);
  }

  /** The C library knows the cache's size only on x86; elsewhere it comes from sysfs. */
  static Topology of(Path sysfs, BitSet allowed, double quota, long knownCache) {
    long cacheBytes = knownCache > 0 ? knownCache : cache(sysfs, allowed.nextSetBit(0), 2);
    cacheBytes = cacheBytes >= LEAST_CACHE && cacheBytes <= MOST_CACHE ? cacheBytes : DEFAULT_CACHE;
    long last = cache(sysfs, allowed.nextSetBit(0), 3);
    Map<String, Integer> siblingsSeen = new HashMap<>();
    Map<Integer, Integer> rank = new HashMap<>();
    for (int cpu : allowed.stream().toArray()) {
      String core =
          SystemFiles.field(sysfs.resolve("cpu" + cpu + "/topology/thread_siblings_list"), "")
              .filter(siblings -> parseList(siblings).get(cpu))
              .orElse("alone " + cpu);
      rank.put(cpu, siblingsSeen.merge(core, 1, Integer::sum));
    }
    List<Integer> cpus = new ArrayList<>(allowed.stream().boxed().toList());
    cpus.sort(Comparator.comparing(cpu -> rank.getOrDefault(cpu, 0)));
    return new Topology(
        SystemFiles.field(Path.of("/proc/cpuinfo"), "model name")
            .orElse(System.getProperty("os.arch", "?")),
        List.copyOf(cpus),
        siblingsSeen.size(),
        Math.min(quota, cpus.size()),
        cacheBytes,
        last > cacheBytes ? last : DEFAULT_LAST_CACHE);
  }

  private static long cache(Path sysfs, int cpu, int level) {
    for (int index = 0; index < MOST_CACHES; index++) {
      Path cache = sysfs.resolve("cpu" + cpu + "/cache/index" + index);
      if (SystemFiles.number(cache.resolve("level"), "").orElse(0) == level
          && !SystemFiles.field(cache.resolve("type"), "").orElse("").equals("Instruction")) {
        return SystemFiles.number(cache.resolve("size"), "").orElse(0);
      }
    }
    return 0;
  }

  /** A name that the processes on one running system share. */
  public String boot() {
    return SystemFiles.field(Path.of("/proc/sys/kernel/random/boot_id"), "").orElse("");
  }

  /** How many CPUs can be busy at once. */
  public int usable() {
    return (int) Math.ceil(quota);
  }

  /** Whether the process has the CPUs only for a share of the time, and so shares them. */
  public boolean isRationed() {
    return quota < cpus.size();
  }

  /** One shade for each physical core, within the quota. */
  public int defaultShades() {
    return Math.min(cores, usable());
  }

  private static BitSet allowedList() {
    return parseList(
        SystemFiles.field(Path.of("/proc/self/status"), "Cpus_allowed_list").orElse(""));
  }

  /** Reads a list such as "0-3,8", skipping what is not one. */
  private static BitSet parseList(String list) {
    BitSet cpus = new BitSet();
    for (String range : list.split(",", -1)) {
      if (range.matches("\\d{1,5}(-\\d{1,5})?")) {
        String[] ends = range.split("-", -1);
        int first = Integer.parseInt(ends[0]);
        cpus.set(first, Math.max(first, Integer.parseInt(ends[ends.length - 1])) + 1);
      }
    }
    return cpus;
  }
}
