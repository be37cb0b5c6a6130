package dev.redblue.runtime.internal.os;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Tells how much of some CPUs' time has gone to other processes, or to the host of a virtual
 * machine.
 */
public final class ForeignLoad {
  private static final double SECONDS_A_TICK = 0.01;

  /** Of one CPU; and the ticks by which two counts may differ by chance. */
  private static final double BUSY_SHARE = 0.25;

  private static final int SLACK_TICKS = 5;

  /** User, nice, system and stolen time. Interrupts may well be this process's own. */
  private static final int[] BUSY_FIELDS = {1, 2, 3, 8};

  private final Set<String> names;
  private final long start = System.nanoTime();
  private final double before;

  /** Starts watching. */
  public ForeignLoad(List<Integer> cpus) {
    names = cpus.stream().map(cpu -> "cpu" + cpu).collect(Collectors.toSet());
    before = foreignSeconds();
  }

  /**
   * Whether that has been a good part of a CPU since. It is false where the system does not tell.
   */
  public boolean wasBusy() {
    double allowed =
        BUSY_SHARE * (double) (System.nanoTime() - start) / 1e9 + SLACK_TICKS * SECONDS_A_TICK;
    return foreignSeconds() - before > allowed;
  }

  private double foreignSeconds() {
    long ticks =
        SystemFiles.lines(Path.of("/proc/stat")).stream()
            .filter(line -> line.matches("cpu\\d+( \\d{1,18}){8,}"))
            .map(line -> line.split(" ", -1))
            .filter(fields -> names.contains(fields[0]))
            .mapToLong(
                fields ->
                    Arrays.stream(BUSY_FIELDS).mapToLong(i -> Long.parseLong(fields[i])).sum())
            .sum();
    return (double) ticks * SECONDS_A_TICK - (double) CpuTime.ofProcess() / 1e9;
  }
}
