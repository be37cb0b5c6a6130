package dev.redblue.runtime;

import java.util.List;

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
}
