package dev.redblue.bench.disk;

import dev.redblue.kernels.support.Verdict;
import dev.redblue.kernels.support.Workload;
import dev.redblue.kernels.support.WorkloadPlan;
import dev.redblue.kernels.support.Workloads;
import dev.redblue.runtime.Measurement;
import dev.redblue.runtime.Plan;
import dev.redblue.runtime.PlanOptions;
import dev.redblue.runtime.RedBlue;
import dev.redblue.runtime.Transfer;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * One run from files to files.
 *
 * @param checkSeconds what it took to check the operands, which a run in memory does on its way
 * @param strategyBytes what the strategy loads and saves
 * @param readBytes what the system counted, or where it does not, the runtime
 */
record DiskRun(
    double predicted,
    double seconds,
    double checkSeconds,
    long strategyBytes,
    long readBytes,
    long writtenBytes) {
  private static final Path COUNTERS = Path.of("/proc/self/io");

  /** Runs a workload on random operands, and checks its result. */
  static DiskRun of(RedBlue runtime, Workload workload, Scratch scratch, long memory)
      throws IOException {
    List<MemorySegment> operands = new ArrayList<>();
    for (long length : workload.operandLengths()) {
      operands.add(scratch.input(length));
    }
    workload.randomize(0, operands);
    operands.forEach(MemorySegment::force);
    MemorySegment result = scratch.output(workload.resultLength());
    WorkloadPlan planned =
        Workloads.fastest(runtime, workload, scratch.options(memory), OptionalInt.empty());
    try (Plan plan = planned.plan()) {
      long start = System.nanoTime();
      Transfer feed = planned.feed(operands);
      double check = (System.nanoTime() - start) / 1e9;
      DiskRun run = of(plan, check, () -> plan.run(feed, planned.drain(result)));
      if (workload.verify(operands, result) != Verdict.RIGHT) {
        throw new IllegalStateException("the " + workload.describe() + " is wrong");
      }
      return run;
    }
  }

  static DiskRun of(Plan plan, double check, Supplier<Measurement> work) throws IOException {
    double predicted = plan.predictedSeconds();
    long read = counter("read_bytes");
    long written = counter("write_bytes");
    long start = System.nanoTime();
    Measurement run = work.get();
    double seconds = (System.nanoTime() - start) / 1e9;
    int shades = plan.strategy().machine().shades();
    return new DiskRun(
        predicted,
        seconds,
        check,
        IntStream.range(0, shades)
            .mapToLong(shade -> run.loadedBytes(shade) + run.savedBytes(shade))
            .sum(),
        read < 0 ? run.diskReadBytes() : counter("read_bytes") - read,
        read < 0 ? run.diskWrittenBytes() : counter("write_bytes") - written);
  }

  private static long counter(String name) throws IOException {
    List<String> lines = Files.isReadable(COUNTERS) ? Files.readAllLines(COUNTERS) : List.of();
    return lines.stream()
        .filter(line -> line.startsWith(name + ": "))
        .mapToLong(line -> Long.parseLong(line.substring(name.length() + 2)))
        .findFirst()
        .orElse(-1);
  }

  /** The seconds of the same workload from arrays to arrays, with no bound on memory. */
  static double inMemory(RedBlue runtime, Workload workload) {
    List<MemorySegment> operands = workload.operandLengths().stream().map(DiskRun::array).toList();
    workload.randomize(0, operands);
    MemorySegment result = array(workload.resultLength());
    WorkloadPlan planned =
        Workloads.fastest(runtime, workload, PlanOptions.defaults(), OptionalInt.empty());
    try (Plan plan = planned.plan()) {
      // Calibration warms the kernels, and a load takes the pages of slow memory.
      plan.prediction();
      plan.load(planned.feed(operands));
      return plan.run(planned.feed(operands), planned.drain(result)).seconds();
    }
  }

  private static MemorySegment array(long doubles) {
    return MemorySegment.ofArray(new double[Math.toIntExact(doubles)]);
  }

  long diskBytes() {
    return readBytes + writtenBytes;
  }
}
