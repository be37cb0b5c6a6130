package dev.redblue.runtime.internal.os;

import dev.redblue.runtime.internal.Lines;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.OptionalLong;

/** What the system can tell or do about memory. Nothing here fails where it cannot. */
public final class Memory {
  private static final boolean NATIVE = Linux.obstacle().isEmpty();
  private static final long PAGE = 4096;
  private static final long HUGE_PAGE = 2 << 20;

  /** A large array starts a heap region, with its elements after a header of 16 bytes. */
  private static final int LIKELY_ALIGNED_INDEX = 6;

  private Memory() {}

  /** The first index of the array that starts a cache line, until the collector moves it. */
  public static int alignedIndex(double[] array) {
    return NATIVE
        ? (int) (-Linux.address(array) & (Lines.BYTES - 1)) / Double.BYTES
        : LIKELY_ALIGNED_INDEX;
  }

  /** Zeroed memory on a cache line, and on huge pages where it is large and they can be had. */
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
    return MemorySegment.ofAddress(address)
        .reinterpret(bytes, arena, _ -> Linux.free(address))
        .fill((byte) 0);
  }

  /** Asks for huge pages under memory not yet touched: fewer faults and fewer TLB misses. */
  public static void adviseHugePages(long address, long bytes) {
    long start = Math.ceilDiv(address, PAGE) * PAGE;
    long end = (address + bytes) / PAGE * PAGE;
    if (NATIVE && end > start) {
      Linux.adviseHugePages(start, end - start);
    }
  }

  /** The bytes that the process could still take, within its container's limit. */
  public static long available() {
    long machine = field(Path.of("/proc/meminfo"), "MemAvailable:").orElse(-1) * 1024;
    long container = Long.MAX_VALUE;
    for (String file : new String[] {"memory.max", "memory/memory.limit_in_bytes"}) {
      container = Math.min(container, field(Path.of("/sys/fs/cgroup", file), "").orElse(container));
    }
    if (container != Long.MAX_VALUE) {
      container -= field(Path.of("/proc/self/status"), "RssAnon:").orElse(0) * 1024;
    }
    return machine < 0 ? container : Math.min(machine, container);
  }

  private static OptionalLong field(Path file, String label) {
    try {
      return Files.readAllLines(file).stream()
          .filter(line -> line.startsWith(label))
          .mapToLong(
              line -> Long.parseLong(line.substring(label.length()).replace("kB", "").strip()))
          .findFirst();
    } catch (IOException | NumberFormatException absentOrUnlimited) {
      return OptionalLong.empty();
    }
  }
}
