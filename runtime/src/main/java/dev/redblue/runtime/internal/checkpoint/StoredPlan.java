package dev.redblue.runtime.internal.checkpoint;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.redblue.runtime.internal.TaskTable;
import dev.redblue.scheduler.Limits;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.zip.CRC32;

/** The header of a plan file, which can be read without its graph. */
public final class StoredPlan {
  /** The header line that marks a plan as a store's, so that a new run may replace it. */
  public static final String STORE_KEY = "store";

  private static final int HEADER_BYTES = 1024;

  private final Map<String, String> header = new HashMap<>();

  private StoredPlan() {}

  /** The plan in a file; none if the file is absent or something else. */
  static Optional<StoredPlan> read(Path file) {
    if (!Files.isRegularFile(file)) {
      return Optional.empty();
    }
    StoredPlan plan = new StoredPlan();
    try (InputStream in = Files.newInputStream(file)) {
      new String(in.readNBytes(HEADER_BYTES), ISO_8859_1)
          .lines()
          .map(line -> line.split(" ", 2))
          .takeWhile(words -> words.length == 2)
          .forEach(words -> plan.header.put(words[0], words[1]));
    } catch (IOException unreadable) {
      return Optional.empty();
    }
    boolean isPlan =
        plan.header.containsKey("mpp-strategy")
            && plan.header.containsKey("plan")
            && plan.header.getOrDefault("processors", "").matches("\\d{1,4}");
    return isPlan ? Optional.of(plan) : Optional.empty();
  }

  /** Its k. */
  public int shades() {
    return Math.clamp(Integer.parseInt(header.getOrDefault("processors", "")), 1, Limits.SHADES);
  }

  /** Whether it was made for a graph with these nodes. */
  public boolean isFor(TaskTable tasks) {
    return checksum(tasks).equals(header.get("tasks"));
  }

  boolean isMarkedAsAStores() {
    return header.containsKey(STORE_KEY);
  }

  boolean hasCheckpoints() {
    return header.containsKey("checkpoints");
  }

  /** Covers what the graph's fingerprint leaves out. It must be the same in every release. */
  public static String checksum(TaskTable tasks) {
    CRC32 crc = new CRC32();
    for (int node = 0; node < tasks.userNodes(); node++) {
      String kind = tasks.isInput(node) ? "\0input " : "\0node ";
      String inputs = Arrays.toString(tasks.arguments()[node]);
      crc.update(
          (tasks.graph().name(node) + kind + tasks.lengths()[node] + inputs).getBytes(UTF_8));
    }
    return Long.toHexString(crc.getValue());
  }
}
