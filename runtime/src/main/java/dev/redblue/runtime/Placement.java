package dev.redblue.runtime;

import java.util.List;
import java.util.stream.Collectors;

/**
 * Where workers run, as read back from the system.
 *
 * @param cpus each shade's CPU, or none if the workers are not pinned
 * @param whyUnpinned the reason for that, or ""
 */
public record Placement(List<Integer> cpus, String whyUnpinned) {
  /** Copies the list. */
  public Placement {
    cpus = List.copyOf(cpus);
  }

  /** Whether each worker is bound to one CPU. */
  public boolean pinned() {
    return !cpus.isEmpty();
  }

  /** The CPUs, or why there are none. */
  @Override
  public String toString() {
    if (!pinned()) {
      return "unpinned: " + whyUnpinned;
    }
    return cpus.stream()
        .map(String::valueOf)
        .collect(
            Collectors.joining(", ", cpus.size() == 1 ? "pinned to CPU " : "pinned to CPUs ", ""));
  }
}
