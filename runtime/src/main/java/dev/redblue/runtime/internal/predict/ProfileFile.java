package dev.redblue.runtime.internal.predict;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.redblue.runtime.internal.os.Topology;
import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.support.TextFile;
import dev.redblue.scheduler.support.WholeFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.zip.CRC32;

/** Reads and writes a machine profile. One that cannot be used is set aside, never lost. */
public final class ProfileFile {
  private static final String MAGIC = "redblue-profile";
  private static final String HEADER = MAGIC + " 1";
  private static final String CPU = "CPU";
  private static final String CPU_SET = "CPU-set";
  private static final String JDK = "JDK";
  private static final int MOST_LINES = 100_000;
  private static final int FIELDS = 4;
  private static final double RESOLUTION_SECONDS = 1e-11;

  private final Path file;
  private final Consumer<String> log;
  private final Map<String, String> machine = new LinkedHashMap<>();

  /** The file of a profile for this machine. */
  public ProfileFile(Path file, Topology topology, Consumer<String> log) {
    this.file = file;
    this.log = log;
    machine.put(CPU, topology.model().strip().replaceAll("\\s+", " "));
    machine.put(
        CPU_SET,
        topology.cpus().stream().sorted().map(String::valueOf).collect(Collectors.joining(",")));
    machine.put(JDK, Runtime.version().toString());
  }

  Path path() {
    return file.toAbsolutePath();
  }

  /** Whether a time that was read could be one that was written, and so rounded. */
  static boolean isWrittenAs(Timing written, Timing read) {
    return Math.abs(written.seconds() - read.seconds()) < RESOLUTION_SECONDS;
  }

  /** The times; none where the file is absent or of no use, and then the log is told why. */
  Map<String, Timing> read() {
    if (!Files.isRegularFile(file)) {
      return Map.of();
    }
    try {
      return parse();
    } catch (InputException unusable) {
      log.accept("measuring the machine afresh: " + unusable.getMessage() + setAside());
      return Map.of();
    }
  }

  /** A profile's times, and the lines that say where it is from. */
  public record Contents(Map<String, String> origin, Map<String, Timing> times) {
    /** How many CPUs it had. */
    public int cpus() {
      return origin.getOrDefault(CPU_SET, "").split(",", -1).length;
    }
  }

  /** Whether it is a sound profile of another CPU, or of another number of them. */
  public boolean isForeign() {
    try {
      Contents contents = contents(file);
      return !Objects.equals(contents.origin.get(CPU), machine.get(CPU))
          || contents.cpus() != new Contents(machine, Map.of()).cpus();
    } catch (InputException _) {
      return false;
    }
  }

  /** The times, or an {@link InputException} that says what is wrong with the file. */
  public Map<String, Timing> parse() {
    Contents contents = contents(file);
    machine.forEach(
        (what, here) -> {
          if (!here.equals(contents.origin.get(what))) {
            throw new InputException(
                "%s is from another %s (%s, not %s)"
                    .formatted(file, what.replace('-', ' '), contents.origin.get(what), here));
          }
        });
    return contents.times;
  }

  /** The same for a profile from anywhere. */
  public static Contents contents(Path file) {
    Map<String, Timing> times = new LinkedHashMap<>();
    Map<String, String> origin = new LinkedHashMap<>();
    List<String> lines = new ArrayList<>();
    try (TextFile text = TextFile.open(file)) {
      boolean whole = false;
      while (text.next()) {
        String line = text.line().toString().strip().replaceAll("\\s+", " ");
        String[] words = line.split(" ", 2);
        if (line.isEmpty() || line.startsWith("#")) {
          continue;
        }
        if (lines.isEmpty()) {
          requireHeader(line, text);
        } else if (whole || words.length < 2 || lines.size() > MOST_LINES) {
          throw damaged(text);
        } else if (words[0].equals("checksum")) {
          whole = words[1].equals(checksum(lines));
        } else if (List.of(CPU, CPU_SET, JDK).contains(words[0])) {
          origin.put(words[0], words[1]);
        } else {
          readTime(line.split(" ", FIELDS), times, text);
        }
        lines.add(line);
      }
      if (!whole) {
        throw new InputException(file + " is damaged: its checksum is wrong or missing");
      }
    }
    return new Contents(origin, times);
  }

  private static void requireHeader(String line, TextFile text) {
    if (!line.equals(HEADER)) {
      throw text.error(
          text.number(),
          line.matches(MAGIC + " \\d+")
              ? "the profile has a format version that this release does not know"
              : "this is no machine profile, or a damaged one");
    }
  }

  private static void readTime(String[] words, Map<String, Timing> times, TextFile text) {
    if (words.length < FIELDS || !(words[0].equals("quiet") || words[0].equals("disturbed"))) {
      throw damaged(text);
    }
    try {
      double seconds = Double.parseDouble(words[1]) / 1e9;
      double spread = Double.parseDouble(words[2]);
      if (!(seconds >= 0 && spread >= 0 && Double.isFinite(seconds + spread))) {
        throw damaged(text);
      }
      times.put(words[3], new Timing(seconds, spread, words[0].equals("disturbed")));
    } catch (NumberFormatException e) {
      throw damaged(text);
    }
  }

  private static InputException damaged(TextFile text) {
    return text.error(text.number(), "the profile is damaged");
  }

  private String setAside() {
    Path aside = Path.of(file + ".old");
    // Only a profile is worth less than what takes its place.
    for (int copy = 2; Files.exists(aside) && !isProfile(aside); copy++) {
      aside = Path.of(file + ".old" + copy);
    }
    try {
      Files.move(file, aside, StandardCopyOption.REPLACE_EXISTING);
      return "; it is kept as " + aside.getFileName();
    } catch (IOException readOnly) {
      return "";
    }
  }

  private static boolean isProfile(Path candidate) {
    try (TextFile text = TextFile.open(candidate)) {
      return text.next() && text.line().toString().equals(HEADER);
    } catch (InputException unreadable) {
      return false;
    }
  }

  void write(Map<String, Timing> times) {
    List<String> lines = new ArrayList<>(List.of(HEADER));
    machine.forEach((what, value) -> lines.add(what + " " + value));
    times.forEach(
        (what, timing) ->
            lines.add(
                String.format(
                    Locale.ROOT,
                    "%s %.2f %.3f %s",
                    timing.disturbed() ? "disturbed" : "quiet",
                    timing.seconds() * 1e9,
                    timing.spread(),
                    what)));
    lines.add("checksum " + checksum(lines));
    lines.add(1 + machine.size(), "# conditions, nanoseconds, relative spread, what was timed");
    try {
      Path folder = file.toAbsolutePath().getParent();
      if (folder != null && !Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
    } catch (IOException e) {
      throw WholeFile.failure(file, e);
    }
    WholeFile.writeText(file, out -> out.write(String.join("\n", lines) + "\n"));
  }

  private static String checksum(List<String> lines) {
    CRC32 crc = new CRC32();
    crc.update(String.join("\n", lines).getBytes(UTF_8));
    return Long.toHexString(crc.getValue());
  }
}
