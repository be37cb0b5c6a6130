package dev.redblue.runtime.internal.predict;

import dev.redblue.runtime.internal.disk.DiskProbe;
import dev.redblue.runtime.internal.disk.DiskTimeline;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/** The seconds that a disk takes for requests, and the time of the CPUs that goes with them. */
final class DiskTimes {
  private static final int[] SIZES = {4 << 10, 64 << 10, 1 << 20};

  private final Calibrator calibrator;
  private final Path folder;
  private final String disk;

  /** One probe gives four times, which the profile asks for one by one. */
  private final Map<String, Timing> probed = new HashMap<>();

  DiskTimes(Calibrator calibrator, Path folder) {
    this.calibrator = calibrator;
    this.folder = folder;
    disk = Calibrator.word(name(folder));
  }

  private static String name(Path folder) {
    try {
      return Files.getFileStore(folder).name();
    } catch (IOException _) {
      // The probe will say what is wrong with it.
      return folder.toString();
    }
  }

  DiskTimeline.Price clock() {
    return price(false);
  }

  DiskTimeline.Price cpu() {
    return price(true);
  }

  /** The relative spread of a long request's time. */
  double spread() {
    return timing(false, false, SIZES[SIZES.length - 1]).spread();
  }

  /** The time of a request is linear in its size between the measured ones. */
  private DiskTimeline.Price price(boolean cpu) {
    return (writes, bytes, requests) -> {
      double size = Math.max(SIZES[0], (double) bytes / (double) Math.max(1, requests));
      int below = size < SIZES[1] ? 0 : 1;
      double share = (size - SIZES[below]) / (SIZES[below + 1] - SIZES[below]);
      double low = timing(cpu, writes, SIZES[below]).seconds();
      double high = Math.max(low, timing(cpu, writes, SIZES[below + 1]).seconds());
      return (double) requests * (low + share * (high - low));
    };
  }

  private Timing timing(boolean cpu, boolean writes, int bytes) {
    String what = describe(cpu, writes, bytes);
    return calibrator.recall(
        what,
        () -> {
          if (!probed.containsKey(what)) {
            probe(bytes);
          }
          return Objects.requireNonNull(probed.get(what));
        });
  }

  private String describe(boolean cpu, boolean writes, int bytes) {
    return "disk-" + (writes ? "write" : "read") + (cpu ? "-cpu " : " ") + disk + " bytes=" + bytes;
  }

  private void probe(int bytes) {
    try (DiskProbe probe = new DiskProbe(folder, bytes)) {
      for (boolean writes : new boolean[] {true, false}) {
        double[] clock = new double[DiskProbe.ROUNDS];
        double[] cpu = new double[DiskProbe.ROUNDS];
        for (int round = 0; round < clock.length; round++) {
          calibrator.checkCancellation();
          DiskProbe.Sample sample = probe.time(round, writes);
          clock[round] = sample.seconds();
          cpu[round] = sample.cpuSeconds();
        }
        probed.put(describe(false, writes, bytes), Timing.of(clock, false));
        // The system counts that in ticks, so only a mean is fine enough.
        double mean = Arrays.stream(cpu).skip(1).average().orElse(0);
        probed.put(describe(true, writes, bytes), new Timing(mean, 0, false));
      }
    }
  }
}
