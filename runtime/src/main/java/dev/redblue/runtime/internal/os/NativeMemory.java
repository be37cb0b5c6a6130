package dev.redblue.runtime.internal.os;

import dev.redblue.runtime.support.Lines;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;

/** What the system can tell or do about memory. Nothing here fails where it cannot. */
public final class NativeMemory {
  private static final boolean NATIVE = Linux.obstacle().isEmpty();
  private static final long HUGE_PAGE =
      SystemFiles.number(Path.of("/sys/kernel/mm/transparent_hugepage/hpage_pmd_size"), "")
          .orElse(2 << 20);

  /** A large array starts a heap region, with its elements after a header of 16 bytes. */
  private static final int LIKELY_ALIGNED_INDEX = 6;

  private NativeMemory() {}

  /** The first index of the array that starts a cache line, until the collector moves it. */
  public static int alignedIndex(double[] array) {
    return NATIVE
        ? (int) (-Linux.address(array) & (Lines.BYTES - 1)) / Double.BYTES
        : LIKELY_ALIGNED_INDEX;
  }

  /**
   * Memory on a cache line, with any contents. Where it is large it is on huge pages if they can be
   * had, and untouched, so that each page goes near the core that first writes it.
   */
  @SuppressWarnings("restricted")
  public static MemorySegment allocate(Arena arena, long bytes) {
    if (!NATIVE || bytes < HUGE_PAGE) {
      return arena.allocate(bytes, Lines.BYTES);
    }
    // An arena would touch every page before it could be advised.
    long address = Linux.alignedAlloc(HUGE_PAGE, Math.ceilDiv(bytes, HUGE_PAGE) * HUGE_PAGE);
    if (address == 0) {
      throw new OutOfMemoryError("the system has no " + bytes + " bytes to give");
    }
    adviseHugePages(address, bytes);
    return MemorySegment.ofAddress(address).reinterpret(bytes, arena, _ -> Linux.free(address));
  }

  /** Asks for huge pages under memory not yet touched: fewer faults and fewer TLB misses. */
  public static void adviseHugePages(long address, long bytes) {
    if (!NATIVE) {
      return;
    }
    long page = Linux.pageBytes();
    long start = Math.ceilDiv(address, page) * page;
    long end = (address + bytes) / page * page;
    if (end > start) {
      Linux.adviseHugePages(start, end - start);
    }
  }

  /** The bytes that the process could still take, within the limits of its control groups. */
  public static long available() {
    return Math.min(
        SystemFiles.number(Path.of("/proc/meminfo"), "MemAvailable").orElse(Long.MAX_VALUE),
        ControlGroups.SYSTEM.availableBytes());
  }
}
