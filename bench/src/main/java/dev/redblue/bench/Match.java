package dev.redblue.bench;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import java.io.IOException;
import java.io.Reader;
import java.io.Writer;
import java.lang.foreign.MemorySegment;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The contenders of one case, as a {@link Row} sets them up in the measuring JVM. */
final class Match {
  /** k for us and the threads for every peer: the CPUs that the process may use. */
  static final int THREADS = Runtime.getRuntime().availableProcessors();

  /** The untimed work of a contender that has none. */
  static final Runnable NOTHING = () -> {};

  private static final String FIGURE = "figure.";

  private final Map<String, Contender> contenders = new HashMap<>();
  private final Deque<AutoCloseable> resources = new ArrayDeque<>();
  private final List<Supplier<String>> notes = new ArrayList<>();
  private final Map<String, DoubleSupplier> figures = new LinkedHashMap<>();
  private double flops;

  /** Enters a contender. */
  void add(String name, Runnable run) {
    add(name, NOTHING, run);
  }

  /** Enters a contender that needs untimed work before each run, such as restoring its input. */
  void add(String name, Runnable prepare, Runnable run) {
    contenders.put(name, new Contender(prepare, run));
  }

  /** Says that a peer cannot take part. */
  void missing(String peer, String howToInstall) {
    note(peer + " is not installed: " + howToInstall);
  }

  /** Has a resource closed after the match. */
  <T extends AutoCloseable> T own(T resource) {
    resources.push(resource);
    return resource;
  }

  /** Adds a line to the report, such as a setting. */
  void note(String line) {
    notes.add(() -> line);
  }

  /** Adds a line that is known only when the match is over. */
  void noteAfterwards(Supplier<String> line) {
    notes.add(line);
  }

  /** Adds a figure for the row's conclusion. It is taken after the timed turns. */
  void figure(String name, DoubleSupplier value) {
    figures.put(name, value);
  }

  /** Has the speed printed beside each time. */
  void flops(double inOneRun) {
    flops = inOneRun;
  }

  /** Fails the match if two results differ by more than a fraction of the largest element. */
  static void requireAgreement(
      String who, MemorySegment one, MemorySegment other, double fraction) {
    if (one.byteSize() != other.byteSize()) {
      throw new IllegalStateException("the results of " + who + " differ in length");
    }
    double largest = 0;
    double worst = 0;
    for (long i = 0; i < one.byteSize() / Double.BYTES; i++) {
      double element = one.getAtIndex(JAVA_DOUBLE, i);
      largest = Math.max(largest, Math.abs(element));
      worst = Math.max(worst, Math.abs(element - other.getAtIndex(JAVA_DOUBLE, i)));
    }
    if (!(worst <= fraction * largest && largest > 0 && Double.isFinite(largest))) {
      throw new IllegalStateException(
          "the results of %s differ by %g, with elements up to %g".formatted(who, worst, largest));
    }
  }

  Set<String> names() {
    return new TreeSet<>(contenders.keySet());
  }

  @Nullable Contender contender(String name) {
    return contenders.get(name);
  }

  /** Leaves what the report needs in a file, for the JVM that forked this one, and cleans up. */
  void finish(Path file) throws Exception {
    Properties record = new Properties();
    record.setProperty("flops", Double.toString(flops));
    record.setProperty("present", String.join("\n", contenders.keySet()));
    record.setProperty("notes", String.join("\n", notes()));
    figures.forEach(
        (name, value) -> record.setProperty(FIGURE + name, Double.toString(value.getAsDouble())));
    try (Writer writer = Files.newBufferedWriter(file)) {
      record.store(writer, null);
    }
    close();
  }

  /** The lines for the report. */
  List<String> notes() {
    return notes.stream().map(Supplier::get).toList();
  }

  /** Closes what it owns. */
  void close() throws Exception {
    while (!resources.isEmpty()) {
      resources.pop().close();
    }
  }

  /** Reads what {@link #finish} left. */
  static Summary read(Path file) throws IOException {
    Properties record = new Properties();
    try (Reader reader = Files.newBufferedReader(file)) {
      record.load(reader);
    }
    Map<String, Double> figures = new HashMap<>();
    for (String key : record.stringPropertyNames()) {
      if (key.startsWith(FIGURE)) {
        figures.put(key.substring(FIGURE.length()), Double.valueOf(record.getProperty(key)));
      }
    }
    return new Summary(
        Double.parseDouble(record.getProperty("flops", "0")),
        record.getProperty("present", "").lines().toList(),
        record.getProperty("notes", "").lines().toList(),
        figures);
  }

  record Contender(Runnable prepare, Runnable run) {}

  record Summary(
      double flops, List<String> present, List<String> notes, Map<String, Double> figures) {}
}
