package dev.redblue.runtime.internal.os;

import dev.redblue.runtime.support.Haste;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.locks.LockSupport;

/** How much of the CPUs, and of the heap, the process and its threads have had. */
public final class CpuTime {
  private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

  /** The system counts a process's time in steps of this. */
  private static final long TICK_NANOS = 10_000_000;

  private static final long MOST_NAPS = Math.max(1, Haste.of(20));

  private CpuTime() {}

  /** The nanoseconds of each thread, negative where the JVM does not count them. */
  public static long[] of(long[] threads) {
    boolean counted = THREADS.isThreadCpuTimeSupported();
    return Arrays.stream(threads).map(id -> counted ? THREADS.getThreadCpuTime(id) : -1).toArray();
  }

  /** The bytes that the threads have allocated, or 0 where the JVM does not count them. */
  public static long allocatedBytes(long[] threads) {
    return THREADS instanceof com.sun.management.ThreadMXBean counting
            && counting.isThreadAllocatedMemorySupported()
        ? Arrays.stream(counting.getThreadAllocatedBytes(threads)).sum()
        : 0;
  }

  static long ofProcess() {
    return ProcessHandle.current().info().totalCpuDuration().map(Duration::toNanos).orElse(0L);
  }

  /** Sleeps until the process is idle, as when the JIT is done. Returns false if it gave up. */
  public static boolean awaitQuiet() {
    for (int nap = 0; nap < MOST_NAPS; nap++) {
      long before = ofProcess();
      LockSupport.parkNanos(3 * TICK_NANOS / 2);
      if (ofProcess() == before) {
        return true;
      }
    }
    return false;
  }

  /** Watches the threads other than the caller and the given ones: mostly, the JIT's. */
  public static final class Background {
    private final long[] threads;
    private final long start = System.nanoTime();
    private final long before;

    /** Starts watching. */
    public Background(long[] foreground) {
      threads = Arrays.copyOf(foreground, foreground.length + 1);
      threads[foreground.length] = Thread.currentThread().threadId();
      before = used();
    }

    /** Whether they have used a good part of a CPU since, beyond what the ticks could feign. */
    public boolean wasBusy() {
      return used() - before > Math.max(3 * TICK_NANOS / 2, (System.nanoTime() - start) / 4);
    }

    private long used() {
      return ofProcess() - Arrays.stream(of(threads)).sum();
    }
  }
}
