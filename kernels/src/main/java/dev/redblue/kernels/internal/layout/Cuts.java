package dev.redblue.kernels.internal.layout;

import java.util.stream.IntStream;

/**
 * A length cut into parts. Part i spans from {@code start(i)} up to {@code start(i + 1)}. Regular
 * cuts are computed, not stored, so trying out a tiling costs nothing however fine it is.
 */
public sealed interface Cuts {
  /** A part of this size is worth a node of its own, rather than a copy to join it to others. */
  int SMALL_PART = 36;

  /** The number of parts. */
  int count();

  /** Where a part starts; for {@link #count}, the length. */
  int start(int part);

  /** A size that no part exceeds. */
  int largest();

  /** The size of a part. */
  default int size(int part) {
    return start(part + 1) - start(part);
  }

  /** The length that is cut. */
  default int length() {
    return start(count());
  }

  /** Parts of whole units that differ by at most one unit, and no more of them than units. */
  static Cuts even(int length, int parts, int unit) {
    return new Even(length, Math.min(parts, Math.ceilDiv(length, unit)), unit);
  }

  /** Parts of one size, after a first part that takes the remainder. */
  static Cuts fixed(int length, int size) {
    return new Fixed(length, Math.min(length, size));
  }

  /**
   * Cuts that nest with given ones: small parts are joined up to an ideal size, and those beyond
   * the most are cut into parts of that size.
   *
   * @param borders rising, from 0 to the length
   */
  static Cuts following(int[] borders, int ideal, int most, int unit) {
    IntStream.Builder kept = IntStream.builder().add(0);
    int last = 0;
    for (int i = 1; i < borders.length; i++) {
      boolean joins =
          i + 1 < borders.length
              && borders[i] - last < Math.min(SMALL_PART, ideal / 4)
              && borders[i + 1] - last <= most;
      if (!joins) {
        int length = borders[i] - last;
        Cuts finer = even(length, length > most ? Math.ceilDiv(length, ideal) : 1, unit);
        for (int part = 1; part <= finer.count(); part++) {
          kept.add(last + finer.start(part));
        }
        last = borders[i];
      }
    }
    int[] starts = kept.build().toArray();
    int largest =
        IntStream.range(1, starts.length).map(i -> starts[i] - starts[i - 1]).max().orElse(0);
    return new Listed(starts, largest);
  }

  /** See {@link #even}. */
  record Even(int length, int count, int unit) implements Cuts {
    @Override
    public int start(int part) {
      return (int) Math.min(length, (long) Math.ceilDiv(length, unit) * part / count * unit);
    }

    @Override
    public int largest() {
      return (int) Math.min(length, (long) Math.ceilDiv(Math.ceilDiv(length, unit), count) * unit);
    }
  }

  /** See {@link #fixed}. */
  record Fixed(int length, int largest) implements Cuts {
    @Override
    public int count() {
      return Math.ceilDiv(length, largest);
    }

    @Override
    public int start(int part) {
      return part == 0 ? 0 : length - (count() - part) * largest;
    }
  }

  /** See {@link #following}. */
  record Listed(int[] starts, int largest) implements Cuts {
    @Override
    public int count() {
      return starts.length - 1;
    }

    @Override
    public int start(int part) {
      return starts[part];
    }
  }
}
