package dev.redblue.runtime.internal.cluster;

import java.util.Arrays;
import java.util.List;

/**
 * A ring buffer that some messages pass through in order, laid out beforehand.
 *
 * @param offsets where each message lies
 * @param displaces for each, how many earlier ones must have left before it may enter
 */
record Ring(List<Message> messages, long doubles, long[] offsets, int[] displaces) {
  /** MPI holds a part of each message that comes early, so their number is bounded too. */
  private static final int MOST_SENDS = 32;

  /** A sender's, which takes about so many doubles if it has use for them. */
  static Ring ofSends(List<Message> messages, long wanted) {
    Ring ring = of(messages, 0, wanted);
    Arrays.setAll(ring.displaces, i -> Math.max(ring.displaces[i], i + 1 - MOST_SENDS));
    return ring;
  }

  /** A receiver's, in which no message has to wait for one that is read after it. */
  static Ring ofReceives(List<Message> messages, long wanted) {
    long[] ends = new long[messages.size() + 1];
    long least = 0;
    for (int i = 0; i < messages.size(); i++) {
      ends[i + 1] = ends[i] + messages.get(i).doubles;
    }
    for (int i = 0; i < messages.size(); i++) {
      least = Math.max(least, ends[messages.get(i).outlives + 1] - ends[i]);
    }
    return of(messages, least, wanted);
  }

  /** A message does not wrap around, which wastes less than the largest one's room. */
  private static Ring of(List<Message> messages, long least, long wanted) {
    long largest = messages.stream().mapToLong(message -> message.doubles).max().orElse(0);
    long all = messages.stream().mapToLong(message -> message.doubles).sum();
    long doubles = Math.max(1, Math.min(all, Math.max(wanted, Math.max(least, largest) + largest)));
    long[] starts = new long[messages.size()];
    int[] displaces = new int[starts.length];
    long end = 0;
    for (int i = 0, oldest = 0; i < starts.length; i++) {
      int length = messages.get(i).doubles;
      starts[i] = end % doubles + length > doubles ? Math.ceilDiv(end, doubles) * doubles : end;
      end = starts[i] + length;
      while (end - starts[oldest] > doubles) {
        oldest++;
      }
      displaces[i] = oldest;
    }
    return new Ring(
        messages, doubles, Arrays.stream(starts).map(at -> at % doubles).toArray(), displaces);
  }

  /** The number of the first message of a stretch or a later one. */
  int firstOf(int stretch) {
    return (int) messages.stream().takeWhile(message -> message.stretch < stretch).count();
  }
}
