package dev.redblue.runtime.internal.predict;

import dev.redblue.runtime.internal.compile.Program;
import dev.redblue.runtime.support.Lines;
import java.util.Arrays;

/**
 * Follows which memory each core has touched lately. Addresses count doubles, and run through a
 * shade's fast memory, then slow memory, then the mailbox.
 */
final class CacheModel {
  private static final long MOST_GRANULES = 1 << 21;
  private static final int NOBODY = -1;

  final long slowStart;
  final long mailboxStart;
  private final DistanceScale distances;
  private final long cacheBytes;
  private final int shift;
  private final ReuseDistances[] cores;

  /** For each granule, the shade that last wrote it, and another that has read it since. */
  private final int[] writer;

  private final int[] reader;

  CacheModel(Program program, DistanceScale distances, long cacheBytes) {
    this.distances = distances;
    this.cacheBytes = cacheBytes;
    cores = new ReuseDistances[program.shades().size()];
    long fast = program.fastBytes() / Double.BYTES;
    long all = fast + program.slowBytes() / Double.BYTES;
    double meanLength = Arrays.stream(program.tasks().lengths()).average().orElse(0);
    long granule = Math.max((long) meanLength / 2, 2 * all * cores.length / MOST_GRANULES);
    shift = Long.numberOfTrailingZeros(Long.highestOneBit(Math.max(Lines.DOUBLES, granule)));
    slowStart = ((fast >> shift) + 1) << shift;
    mailboxStart = slowStart + program.slow().doubles();
    int granules = (int) ((mailboxStart + program.mailboxDoubles()) >> shift) + 1;
    Arrays.setAll(cores, _ -> new ReuseDistances(granules));
    writer = new int[granules];
    reader = new int[granules];
    Arrays.fill(writer, NOBODY);
    Arrays.fill(reader, NOBODY);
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
   * Notes a save or a load outside fast memory. If another core had its lines last, returns their
   * reuse distance on that core, and else {@link ReuseDistances#NEVER}.
   */
  long claim(int shade, long address, int length, boolean writes) {
    int granule = first(address, length);
    boolean foreign = writer[granule] != shade;
    int other;
    if (writes) {
      other = foreign ? writer[granule] : reader[granule];
      writer[granule] = shade;
      reader[granule] = NOBODY;
    } else {
      other = foreign && reader[granule] != shade ? writer[granule] : NOBODY;
      reader[granule] = foreign ? shade : reader[granule];
    }
    return other == NOBODY ? ReuseDistances.NEVER : cores[other].distance(granule);
  }

  boolean isInPrivateCache(long distance) {
    return distance <= cacheBytes;
  }

  boolean isCached(long distance) {
    return distance <= distances.lastCacheBytes;
  }

  double level(long distance) {
    return distances.level(distance);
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
