package dev.redblue.runtime.internal.predict;

import dev.redblue.runtime.internal.os.Topology;
import dev.redblue.scheduler.InputException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SequencedMap;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The times measured on this machine, each under a description of what was timed. What is missing
 * is measured when it is first needed. Any thread may use it.
 */
public final class Profile {
  /** The oldest times go beyond this, so that reading the file stays quick. */
  private static final int MOST_TIMES = 10_000;

  private static final Map<Topology, Profile> UNSAVED = new ConcurrentHashMap<>();

  private final @Nullable ProfileFile file;
  private final SequencedMap<String, Timing> times = new LinkedHashMap<>();
  private final Set<String> fresh = new HashSet<>();
  private final Set<String> confirmed = new HashSet<>();
  private boolean read;
  private boolean changed;

  private Profile(@Nullable ProfileFile file) {
    this.file = file;
  }

  /** The profile that runtimes without a file share for the life of the process. */
  public static Profile inMemory(Topology topology) {
    return UNSAVED.computeIfAbsent(topology, _ -> new Profile(null));
  }

  /** The profile in a file, which need not exist yet. */
  public static Profile inFile(Path file, Topology topology, Consumer<String> log) {
    return new Profile(new ProfileFile(file, topology, log));
  }

  /** A known time, or else a new one. One that an earlier process took under load is not known. */
  Timing time(String what, Supplier<Timing> measure) {
    Timing known = known(what);
    if (known != null) {
      return known;
    }
    Timing measured = measure.get();
    record(what, measured);
    return measured;
  }

  /** Whether this process has measured a time, and only once. */
  synchronized boolean isUnconfirmed(String what) {
    return fresh.contains(what) && !confirmed.contains(what);
  }

  /** Keeps the shorter of a time and a second measurement, since noise only ever adds. */
  synchronized void confirm(String what, Timing again) {
    confirmed.add(what);
    Timing first = times.get(what);
    if (first == null || again.seconds() < first.seconds()) {
      record(what, again);
    }
  }

  private synchronized @Nullable Timing known(String what) {
    if (!read && file != null) {
      times.putAll(file.read());
    }
    read = true;
    Timing timing = times.get(what);
    return timing != null && timing.disturbed() && !fresh.contains(what) ? null : timing;
  }

  private synchronized void record(String what, Timing timing) {
    times.putLast(what, timing);
    fresh.add(what);
    if (times.size() > MOST_TIMES) {
      fresh.remove(times.pollFirstEntry().getKey());
    }
    changed = true;
  }

  /** Forgets every time. The file keeps them until the next save. */
  public synchronized void clear() {
    known("");
    times.clear();
    fresh.clear();
    confirmed.clear();
  }

  /** The times, oldest first. */
  public synchronized SequencedMap<String, Timing> times() {
    known("");
    return new LinkedHashMap<>(times);
  }

  /** Writes the file, if there is one and a time is new. */
  public synchronized void save() {
    if (changed && file != null) {
      changed = false;
      file.write(times);
    }
  }

  /** The same, for a caller whose work is worth more than the file. */
  void saveOrTell(Consumer<String> log) {
    try {
      save();
    } catch (InputException | UncheckedIOException e) {
      log.accept("the machine profile is not kept: " + e.getMessage());
    }
  }
}
