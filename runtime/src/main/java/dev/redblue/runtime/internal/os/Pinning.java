package dev.redblue.runtime.internal.os;

import java.io.File;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ForkJoinPool;

/**
 * Pins the workers of one runtime, and no other thread. Any thread may use it.
 *
 * <p>A thread that a kernel starts inherits its worker's one CPU, and may well outlive the runtime,
 * as a pool's thread does. Such threads are freed afterwards. To tell them from threads that the
 * application has pinned itself, a worker blocks a signal that nothing uses, which they inherit
 * too.
 */
public final class Pinning implements AutoCloseable {
  /** What stands for a CPU where a thread has none of its own. */
  public static final int UNPINNED = -1;

  /** The JDK takes signal 62, and the C library those up to 34. */
  private static final int MARK_SIGNAL = 57;

  private static final Path TASKS = Path.of("/proc/self/task");

  /** The system's numbers of all runtimes' pinned workers. */
  private static final Set<Integer> WORKERS = ConcurrentHashMap.newKeySet();

  private final ThreadMXBean threads = ManagementFactory.getThreadMXBean();
  private final BitSet allowed = new BitSet();
  private final CpuClaims claims;
  private long startedThreads = -1;

  /** A pinned thread: its CPU, or {@link #UNPINNED} if the system refused, and its number. */
  public record Pin(int cpu, int thread) {
    /** Says that the thread ends, or that it is a worker no longer and may be freed. */
    public void release() {
      WORKERS.remove(thread);
    }
  }

  /** Needs {@link #obstacle} to be empty. */
  public Pinning(Topology topology) {
    topology.cpus().forEach(allowed::set);
    claims = new CpuClaims(topology, Topology.SYSFS);
    // The JDK sizes its pools by the CPUs of the first thread to use them, which could be a worker.
    var _ = ForkJoinPool.getCommonPoolParallelism();
    var _ = Thread.ofVirtual().unstarted(() -> {});
  }

  /** Why threads cannot be pinned here, if they cannot. */
  public static Optional<String> obstacle() {
    return Linux.obstacle();
  }

  /** Pins the calling thread as a shade's worker. Its CPU is that of the mask read back. */
  public synchronized Pin pinCurrentThread(int shade) {
    int cpu = claims.cpuOf(shade, Linux.currentCpu());
    int thread = Linux.currentThread();
    BitSet wanted = new BitSet();
    wanted.set(cpu);
    WORKERS.add(thread);
    Linux.blockSignal(MARK_SIGNAL);
    Linux.setAffinity(Linux.CALLER, wanted);
    return new Pin(Linux.affinity(Linux.CALLER).equals(wanted) ? cpu : UNPINNED, thread);
  }

  /** The CPU on which the calling thread runs just now. */
  public int currentCpu() {
    return Linux.currentCpu();
  }

  /** Frees the threads that have inherited a worker's CPU, if the JVM has started any thread. */
  public synchronized void freeNewThreads() {
    long started = threads.getTotalStartedThreadCount();
    if (started != startedThreads) {
      startedThreads = started;
      freeHeirs();
    }
  }

  /** The same, also for threads of native code and for workers that were left behind. */
  public synchronized void freeHeirs() {
    // An heir may start another just before it is freed.
    for (boolean found = allowed.cardinality() > 1; found; ) {
      found = false;
      File[] tasks = Objects.requireNonNullElse(TASKS.toFile().listFiles(), new File[0]);
      for (File task : tasks) {
        int thread = Integer.parseInt(task.getName());
        if (isHeir(thread)) {
          Linux.setAffinity(thread, allowed);
          found |= Linux.affinity(thread).cardinality() > 1;
        }
      }
    }
  }

  private boolean isHeir(int thread) {
    BitSet mask = Linux.affinity(thread);
    return mask.cardinality() == 1
        && claims.isChosen(mask.nextSetBit(0))
        && !WORKERS.contains(thread)
        && SystemFiles.field(TASKS.resolve(thread + "/status"), "SigBlk")
            .filter(hex -> hex.matches("\\p{XDigit}{16}"))
            .map(hex -> (Long.parseUnsignedLong(hex, 16) >>> (MARK_SIGNAL - 1) & 1) == 1)
            .orElse(false);
  }

  /** Frees the last heirs, and drops the claims. */
  @Override
  public synchronized void close() {
    freeHeirs();
    claims.close();
  }
}
