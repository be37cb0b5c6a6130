package dev.redblue.runtime.internal.predict;

import dev.redblue.runtime.Store;
import dev.redblue.runtime.internal.compile.Opcode;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** The seconds that moving a value takes, for one store and one number of shades at work. */
final class MoveTimes {
  static final int[] SIZES = {64, 512, 4 << 10, 32 << 10, 256 << 10, 2 << 20};

  /** Beyond this many values a probe's own tables would leave the cache before they do. */
  private static final int MOST_VALUES = 1 << 17;

  /** Small values that are handed over together overlap their misses. */
  private static final int BATCH = 16;

  private static final int LARGEST_BATCHED = 4 << 10;

  private final Calibrator calibrator;
  private final Store store;
  private final int shades;
  private final DistanceScale distances;
  private final @Nullable Price[][] moves;
  private final @Nullable Price[][] handOvers = new Price[2][SIZES.length];
  private final @Nullable Price[][] exchanges = new Price[2][SIZES.length];
  private double barrier = Double.NaN;
  private double pageTurn = Double.NaN;

  MoveTimes(Calibrator calibrator, Store store, int shades, DistanceScale distances) {
    this.calibrator = calibrator;
    this.store = store;
    this.shades = shades;
    this.distances = distances;
    moves = new Price[2 * SIZES.length][distances.count()];
  }

  /** A save or a load whose end in fast memory is hot, and whose other end is at a level. */
  double move(int op, long bytes, double level) {
    return bySize(
        bytes, size -> DistanceScale.between(level, at -> timing(op, size, at).seconds()));
  }

  /** The relative spread of the measured time nearest to that. */
  double spread(int op, long bytes, double level) {
    return timing(op, (int) Math.round(sizePosition(bytes)), (int) Math.round(level)).spread();
  }

  /** What it adds that a copy reads from, or writes to, a level that is not hot. */
  double chill(int op, long bytes, double level) {
    return level == 0 ? 0 : Math.max(0, move(op, bytes, level) - move(op, bytes, 0));
  }

  /** A save or a load of lines that another core holds, as the first in its phase or a later. */
  double handOver(long bytes, boolean first) {
    return bySize(
        bytes,
        size -> {
          double single = (handOverStep(size, 1) - barrier()) / 2;
          return first || SIZES[size] > LARGEST_BATCHED
              ? single
              : (handOverStep(size, BATCH) - handOverStep(size, 1)) / (2 * (BATCH - 1));
        });
  }

  /** A save or a load of lines that another core touched last, but its private cache has lost. */
  double exchange(int op, long bytes) {
    return bySize(bytes, size -> exchangeTiming(op, size).seconds());
  }

  private Price exchangeTiming(int op, int size) {
    @Nullable Price[] row = exchanges[op == Opcode.SAVE ? 1 : 0];
    Price timing = row[size];
    if (timing == null) {
      long among =
          distances.bytes(Math.min(DistanceScale.CACHE_EDGE + 1, distances.count() - 1)) / 2;
      int values = Math.clamp(among / SIZES[size], 1, mostValues(size));
      timing = calibrator.exchange(op, store, shades, SIZES[size], values);
      row[size] = timing;
    }
    return timing;
  }

  /** An empty superstep. */
  double barrier() {
    if (Double.isNaN(barrier)) {
      barrier = calibrator.barrier(shades).seconds();
    }
    return barrier;
  }

  /** The mean wait after equal moves on every shade, as a share of their time. */
  double skew() {
    int level = Math.min(DistanceScale.CACHE_EDGE + 2, distances.count() - 1);
    long bytes = (long) SkewProbe.LENGTH * Double.BYTES;
    double pair = move(Opcode.SAVE, bytes, level) + move(Opcode.LOAD, bytes, level);
    double wait = calibrator.skew(shades, distances.bytes(level)).seconds() - barrier();
    return Math.clamp(wait / (pair * SkewProbe.MOVES / 2), 0, 1);
  }

  /** What it adds to a move that it enters another page of Chronicle Map. */
  double pageTurn() {
    if (Double.isNaN(pageTurn)) {
      pageTurn =
          Math.max(0, calibrator.pageTurn(shades).seconds() - move(Opcode.LOAD, SIZES[0], 0));
    }
    return pageTurn;
  }

  Price timing(int op, int size, int level) {
    @Nullable Price[] row = moves[2 * size + (op == Opcode.SAVE ? 1 : 0)];
    Price timing = row[level];
    if (timing == null) {
      // The value's place in fast memory counts towards the distance too.
      int values = Math.clamp(distances.bytes(level) / SIZES[size] - 1, 1, mostValues(size));
      timing = calibrator.move(op, store, shades, SIZES[size], values);
      row[level] = timing;
    }
    return timing;
  }

  /** Not even that many of the smallest would reach main memory, so a quarter will do. */
  private static int mostValues(int size) {
    return size == 0 ? MOST_VALUES / 4 : MOST_VALUES;
  }

  private double handOverStep(int size, int values) {
    @Nullable Price[] row = handOvers[values == 1 ? 0 : 1];
    Price timing = row[size];
    if (timing == null) {
      timing = calibrator.handOver(store, shades, SIZES[size], values);
      row[size] = timing;
    }
    return timing.seconds();
  }

  /** Interpolates the time of a byte, which changes slowly with the logarithm of the size. */
  private static double bySize(long bytes, IntToDoubleFunction atSize) {
    double position = sizePosition(bytes);
    if (position < 1) {
      // Among the smallest values the time is mostly a constant.
      double share = Math.max(0, (double) (bytes - SIZES[0]) / (SIZES[1] - SIZES[0]));
      return DistanceScale.between(share, atSize);
    }
    return bytes
        * DistanceScale.between(position, size -> atSize.applyAsDouble(size) / SIZES[size]);
  }

  private static double sizePosition(long bytes) {
    double position = Math.log((double) Math.max(1, bytes) / SIZES[0]) / Math.log(8);
    return Math.clamp(position, 0, SIZES.length - 1);
  }
}
