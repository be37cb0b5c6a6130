package dev.redblue.runtime.internal.compile;

import dev.redblue.runtime.support.Lines;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * Places for values with known lifetimes: nodes in slow memory, or parcels in the mailbox.
 *
 * @param place each value's first double, if it is ever written
 * @param firstWrite the superstep of that, {@link #BEFORE} or {@link #NEVER}
 * @param lastUse the superstep of its last read or write, or {@link #FOREVER}
 * @param recycled the values whose place may have held another before
 * @param doubles the room that they all take
 */
public record AddressMap(
    long[] place, int[] firstWrite, int[] lastUse, BitSet recycled, long doubles) {
  /** The first write of an input. */
  public static final int BEFORE = -1;

  /** The first write of a value that needs no place. */
  public static final int NEVER = Integer.MAX_VALUE;

  /** The last use of a value that outlives the run. */
  public static final int FOREVER = Integer.MAX_VALUE;

  /** Lays out the values, which are listed in the order of their first write. */
  public static AddressMap assign(
      int[] order, int[] firstWrite, int[] lastUse, IntUnaryOperator lines, ReusePolicy recycling) {
    long[] releases =
        IntStream.of(order)
            .filter(value -> lastUse[value] != FOREVER)
            .mapToLong(value -> ((long) recycling.freeFrom(lastUse[value]) << Integer.SIZE) | value)
            .toArray();
    Arrays.sort(releases);
    long[] place = new long[firstWrite.length];
    BitSet recycled = new BitSet();
    BestFitAllocator space = new BestFitAllocator(Long.MAX_VALUE);
    int released = 0;
    for (int value : order) {
      while (released < releases.length
          && releases[released] >> Integer.SIZE <= firstWrite[value]) {
        int dead = (int) releases[released++];
        space.give(place[dead] / Lines.DOUBLES, lines.applyAsInt(dead));
      }
      long peak = space.peak();
      long line = space.take(lines.applyAsInt(value));
      place[value] = line * Lines.DOUBLES;
      if (released > 0 && line < peak) {
        recycled.set(value);
      }
    }
    return new AddressMap(place, firstWrite, lastUse, recycled, space.peak() * Lines.DOUBLES);
  }

  /** Whether the value is in place when a superstep starts, and is still wanted. */
  public boolean isLive(int value, int superstep) {
    return firstWrite[value] < superstep && lastUse[value] >= superstep;
  }
}
