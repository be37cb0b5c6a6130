package dev.redblue.kernels.internal.dense;

/**
 * A length cut into parts. Part i spans from {@code start(i)} up to {@code start(i + 1)}. The cuts
 * are computed, not stored, so trying out a tiling costs nothing however fine it is.
 */
sealed interface Cuts {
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

  /** Parts of whole units that differ by at most one unit, and no more of them than units. */
  static Cuts even(int length, int parts, int unit) {
    return new Even(length, Math.min(parts, Math.ceilDiv(length, unit)), unit);
  }

  /** Parts of one size, after a first part that takes the remainder. */
  static Cuts fixed(int length, int size) {
    return new Fixed(length, Math.min(length, size));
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
}
