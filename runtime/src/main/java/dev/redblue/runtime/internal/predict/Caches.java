package dev.redblue.runtime.internal.predict;

import dev.redblue.runtime.internal.Lines;
import dev.redblue.runtime.internal.compile.Program;
import java.util.Arrays;

/**
 * Follows which memory each core has touched lately. Addresses count doubles, and run through a
 * shade's fast memory, then slow memory, then the mailbox.
 */
final class Caches {
  private static final long MOST_GRANULES = 1 << 21;
  private static final int NOBODY = -1;

  final long slowStart;
  final long mailboxStart;
  private final Distances distances;
  private final long cacheBytes;
  private final int shift;
  private final Recency[] cores;

  /** For each granule, the shade that last wrote it, and the last that touched it at all. */
  private final int[] writer;

  private final int[] toucher;

  Caches(Program program, Distances distances, long cacheBytes) {
    this.distances = distances;
    this.cacheBytes = cacheBytes;
    cores = new Recency[program.shades().size()];
    long fast = program.fastBytes() / Double.BYTES;
    long all = fast + program.slowBytes() / Double.BYTES;
    double meanLength = Arrays.stream(program.tasks().lengths()).average().orElse(0);
    long granule = Math.max((long) meanLength / 2, 2 * all * cores.length / MOST_GRANULES);
    shift = Long.numberOfTrailingZeros(Long.highestOneBit(Math.max(Lines.DOUBLES, granule)));
    slowStart = ((fast >> shift) + 1) << shift;
    mailboxStart = slowStart + program.slow().doubles();
    int granules = (int) ((mailboxStart + program.mailboxDoubles()) >> shift) + 1;
    Arrays.setAll(cores, _ -> new Recency(granules));
    writer = new int[granules];
    toucher = new int[granules];
    Arrays.fill(writer, NOBODY);
    Arrays.fill(toucher, NOBODY);
  }

  /** Touches a range, and returns the mean level of its reuse distances. */
  double touch(int shade, long address, int length) {
    if (length == 0) {
      return 0;
    }
    int first = first(address, length);
    int end = Math.max(first + 1, nearest(address + length));
    long bytes = Math.ceilDiv((long) Lines.of(length) * Lines.BYTES, end - first);
    double levels = 0;
    for (int granule = first; granule < end; granule++) {
      levels += distances.level(cores[shade].distance(granule));
      cores[shade].touch(granule, bytes);
    }
    return levels / (end - first);
  }

  /**
   * Notes a save or a load outside fast memory, and says whether it takes its lines from another
   * core's private cache.
   */
  boolean claim(int shade, long address, int length, boolean writes) {
    int granule = first(address, length);
    int other = writes ? toucher[granule] : writer[granule];
    toucher[granule] = shade;
    if (writes) {
      writer[granule] = shade;
    } else if (other != shade && cores.length == 2) {
      // The lines are shared now, and nobody else is left to fetch them.
      writer[granule] = NOBODY;
    }
    return other != NOBODY && other != shade && cores[other].distance(granule) <= cacheBytes;
  }

  /** A range owns the granules whose middle it covers, or else the one that it lies in. */
  private int first(long address, int length) {
    int first = nearest(address);
    return first < nearest(address + length) ? first : (int) (address >> shift);
  }

  private int nearest(long address) {
    return (int) ((address + (1L << shift) / 2) >> shift);
  }
}
