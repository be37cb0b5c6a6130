package dev.redblue.runtime.internal.predict;

import dev.redblue.runtime.internal.os.Topology;
import dev.redblue.scheduler.InputException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SequencedMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The times measured on this machine, each under a description of what was timed. What is missing
 * is measured when it is first needed. Any thread may use it.
 */
public final class Profile {
  /** The oldest times go beyond this, so that reading the file stays quick. */
  private static final int MOST_TIMES = 10_000;

  private static final double CONTRADICTION = 1.3;

  private static final Map<Topology, Profile> UNSAVED = new ConcurrentHashMap<>();

  /** What this process last wrote of its own to each file, for its next runtime. */
  private static final Map<Path, Map<String, Own>> WRITTEN = new ConcurrentHashMap<>();

  private final @Nullable ProfileFile file;
  private final SequencedMap<String, Timing> times = new LinkedHashMap<>();
  private final Map<String, Own> own = new HashMap<>();
  private boolean read;
  private boolean changed;

  /** A time of this process's own, how often it has recorded one, and whether in an audit. */
  private record Own(Timing timing, int count, boolean audited) {}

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
    if (measured.isWild()) {
      Timing again = measure.get();
      measured = again.spread() < measured.spread() || !again.disturbed() ? again : measured;
    }
    record(what, measured);
    return measured;
  }

  /** Whether this process has measured a time. */
  synchronized boolean isFresh(String what) {
    return own.containsKey(what);
  }

  /** How often it has. */
  synchronized int count(String what) {
    Own known = own.get(what);
    return known == null ? 0 : known.count;
  }

  /** Whether this process has {@linkplain #audit audited} a time. */
  synchronized boolean isAudited(String what) {
    Own known = own.get(what);
    return known != null && known.audited;
  }

  /**
   * Measures a time again, and keeps the mean of both. Where they contradict each other, a third
   * measurement decides, whichever way it falls.
   */
  void audit(String what, Supplier<Timing> measure) {
    Timing kept = time(what, measure);
    Timing again = measure.get();
    double ratio = again.seconds() / kept.seconds();
    if (kept.disturbed() && !again.disturbed()) {
      record(what, again);
    } else if (again.disturbed() && !kept.disturbed() && ratio > 1 / CONTRADICTION) {
      // Load explains a longer time, but not a shorter one.
      record(what, kept);
    } else if (ratio < CONTRADICTION && ratio > 1 / CONTRADICTION) {
      record(what, again.times(Math.sqrt(1 / ratio)));
    } else {
      record(
          what,
          Stream.of(kept, again, measure.get())
              .sorted(Comparator.comparingDouble(Timing::seconds))
              .toList()
              .get(1));
    }
    synchronized (this) {
      own.computeIfPresent(what, (_, known) -> new Own(known.timing, known.count, true));
    }
  }

  private synchronized @Nullable Timing known(String what) {
    if (!read && file != null) {
      times.putAll(file.read());
      WRITTEN
          .getOrDefault(file.path(), Map.of())
          .forEach(
              (name, known) -> {
                Timing filed = times.get(name);
                if (filed != null && ProfileFile.isWrittenAs(known.timing, filed)) {
                  own.put(name, known);
                }
              });
    }
    read = true;
    Timing timing = times.get(what);
    return timing != null && timing.disturbed() && !isFresh(what) ? null : timing;
  }

  synchronized void record(String what, Timing timing) {
    known(what);
    times.putLast(what, timing);
    own.put(what, new Own(timing, count(what) + 1, isAudited(what)));
    if (times.size() > MOST_TIMES) {
      own.remove(times.pollFirstEntry().getKey());
    }
    changed = true;
  }

  /** Forgets every time. The file keeps them until the next save. */
  public synchronized void clear() {
    known("");
    times.clear();
    own.clear();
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
      WRITTEN.put(file.path(), Map.copyOf(own));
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
