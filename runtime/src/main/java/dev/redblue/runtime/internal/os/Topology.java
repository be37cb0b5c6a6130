package dev.redblue.runtime.internal.os;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The CPUs that the process may use. Missing or odd system data gives defaults, never an error.
 *
 * @param model the processor's name
 * @param cpus their numbers, one of each physical core before any sibling
 * @param cores how many physical cores they span
 * @param usable how many can be busy at once, which a container's quota may lower
 * @param cacheBytes one core's second-level cache
 */
public record Topology(String model, List<Integer> cpus, int cores, int usable, long cacheBytes) {
  private static final long DEFAULT_CACHE = 1 << 20;
  private static final long LEAST_CACHE = 128 << 10;
  private static final long MOST_CACHE = 32 << 20;

  /** Reads this machine's. */
  public static Topology detect() {
    boolean isNative = Linux.obstacle().isEmpty();
    BitSet allowed = isNative ? Linux.affinity() : allowedList();
    // The JVM's count heeds both the affinity mask and the quota.
    int quota = Runtime.getRuntime().availableProcessors();
    if (allowed.isEmpty()) {
      allowed.set(0, quota);
    }
    long cache = isNative ? Linux.secondLevelCacheBytes() : 0;
    return of(Path.of("/sys/devices/system/cpu"), allowed, quota, cache);
  }

  static Topology of(Path sysfs, BitSet allowed, int quota, long cacheBytes) {
    Map<String, Integer> siblingsSeen = new HashMap<>();
    Map<Integer, Integer> rank = new HashMap<>();
    for (int cpu : allowed.stream().toArray()) {
      String core =
          line(sysfs.resolve("cpu" + cpu + "/topology/thread_siblings_list"), "")
              .filter(siblings -> parseList(siblings).get(cpu))
              .orElse("alone " + cpu);
      rank.put(cpu, siblingsSeen.merge(core, 1, Integer::sum));
    }
    List<Integer> cpus = new ArrayList<>(allowed.stream().boxed().toList());
    cpus.sort(Comparator.comparing(cpu -> rank.getOrDefault(cpu, 0)));
    return new Topology(
        line(Path.of("/proc/cpuinfo"), "model name").orElse(System.getProperty("os.arch", "?")),
        List.copyOf(cpus),
        siblingsSeen.size(),
        Math.min(quota, cpus.size()),
        cacheBytes >= LEAST_CACHE && cacheBytes <= MOST_CACHE ? cacheBytes : DEFAULT_CACHE);
  }

  /** One shade for each physical core, within the quota. */
  public int defaultShades() {
    return Math.min(cores, usable);
  }

  private static BitSet allowedList() {
    return parseList(line(Path.of("/proc/self/status"), "Cpus_allowed_list").orElse(""));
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

  /** The first line with the label, from after its colon. */
  private static Optional<String> line(Path file, String label) {
    try (Stream<String> lines = Files.lines(file)) {
      return lines
          .filter(line -> line.startsWith(label))
          .findFirst()
          .map(line -> line.substring(line.indexOf(':') + 1).strip());
    } catch (IOException | UncheckedIOException absent) {
      return Optional.empty();
    }
  }
}
