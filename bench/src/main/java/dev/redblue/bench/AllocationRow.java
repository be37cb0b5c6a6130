package dev.redblue.bench;

import com.sun.management.ThreadMXBean;
import dev.redblue.kernels.support.Workloads;
import java.lang.management.ManagementFactory;
import java.util.List;

/**
 * What a warm run allocates. JMH's GC profiler counts the whole JVM, with the caller's measurement
 * and JMH itself, so the workers' own counters are read as well.
 */
final class AllocationRow implements Row {
  private static final String PRODUCT = "product";
  private static final String CHOLESKY = "Cholesky";
  private static final String WORKER = "redblue-";
  private static final int RUNS = 20;

  @Override
  public String name() {
    return "allocation";
  }

  @Override
  public String title() {
    return "bytes allocated in a warm run, under JMH's GC profiler";
  }

  @Override
  public List<Case> cases() {
    return List.of(Case.of(1024));
  }

  @Override
  public List<String> contenders() {
    return List.of(PRODUCT, CHOLESKY);
  }

  @Override
  public List<Target> targets() {
    return List.of();
  }

  @Override
  public boolean countsAllocation() {
    return true;
  }

  @Override
  public void enter(Match match, int n) {
    enter(match, PRODUCT, Planned.of(match, Workloads.product(n, n, n)));
    enter(match, CHOLESKY, Planned.of(match, Workloads.cholesky(n)));
    match.flops(0);
  }

  private static void enter(Match match, String name, Planned planned) {
    planned.enterInSlowMemory(name);
    match.noteAfterwards(
        () -> {
          long before = bytesOfWorkers();
          for (int run = 0; run < RUNS; run++) {
            planned.plan().run();
          }
          return "%s: %d B on the workers in %d runs"
              .formatted(name, bytesOfWorkers() - before, RUNS);
        });
  }

  private static long bytesOfWorkers() {
    ThreadMXBean threads = ManagementFactory.getPlatformMXBean(ThreadMXBean.class);
    return Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> thread.getName().startsWith(WORKER))
        .map(thread -> threads.getThreadAllocatedBytes(thread.threadId()))
        .reduce(Long::sum)
        .orElseThrow(() -> new IllegalStateException("found no worker to count"));
  }
}
