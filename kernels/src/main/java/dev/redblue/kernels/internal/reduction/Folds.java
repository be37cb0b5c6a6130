package dev.redblue.kernels.internal.reduction;

import static dev.redblue.kernels.internal.layout.Copier.LANES;

import dev.redblue.kernels.internal.layout.Floats;
import dev.redblue.kernels.support.VectorPath;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** A reducer's loops for one precision and one kind of array, each made when it is first used. */
final class Folds {
  /** The rows or vectors that go together, to hide the latency of an operation or of memory. */
  static final int UNROLLED = 4;

  /** The doubles that a row leaves, since HotSpot cannot shuffle two lanes on x86. */
  static final int LEFT = Math.min(2, LANES);

  private static final Map<Key, Folds> ALL = new ConcurrentHashMap<>();

  private final Key key;

  /** A fold has no state, so a race to fill a place does no harm. */
  private final @Nullable Fold[] made = new Fold[Kind.values().length];

  /** The tile's array is a {@code float[]} if {@code floats}, and else a {@code double[]}. */
  record Key(Reducer reducer, boolean single, boolean floats) {}

  /** The shapes of a loop. Their order of operations is fixed, unlike the Vector API's own. */
  enum Kind {
    /** Takes one vector of so many rows into one at the target. */
    COLUMN(false, 1),

    /** The same for {@link #UNROLLED} vectors side by side. */
    COLUMNS(false, UNROLLED),

    /** Takes so many vectors of {@link #UNROLLED} rows into as many at the target. */
    BAND(false, UNROLLED),

    /** Folds so many vectors of a row into {@link #LEFT} doubles, and may spoil a vector more. */
    ROW(true, 1),

    /** The same for each of {@link #UNROLLED} rows. */
    ROWS(true, UNROLLED);

    final boolean along;
    final int width;

    Kind(boolean along, int width) {
      this.along = along;
      this.width = width;
    }
  }

  private Folds(Key key) {
    this.key = key;
  }

  static Folds of(Reducer reducer, boolean single, boolean floats) {
    return ALL.computeIfAbsent(new Key(reducer, single, floats), Folds::new);
  }

  /** Vector code, or its scalar twin. */
  Fold get(Kind kind) {
    Fold fold = made[kind.ordinal()];
    if (fold == null) {
      fold = VectorPath.CHOSEN.isVector() ? VectorFold.generate(key, kind) : scalar(kind);
      made[kind.ordinal()] = fold;
    }
    return fold;
  }

  /** The double that changes nothing. */
  static double neutral(Reducer reducer, boolean single) {
    return single ? Floats.pair((float) reducer.neutral, (float) reducer.neutral) : reducer.neutral;
  }

  private Fold scalar(Kind kind) {
    double neutral = neutral(key.reducer, key.single);
    return (memory, target, from, pitch, count, weights, _) -> {
      boolean band = kind == Kind.BAND;
      for (int i = 0; i < (band ? count : kind.width); i++) {
        double sum = kind.along ? neutral : memory[target + i];
        int at = from + (kind.along ? i * pitch : i);
        for (int step = 0; step < (band ? UNROLLED : count); step++, at += kind.along ? 1 : pitch) {
          sum = take(sum, memory[at], key.reducer == Reducer.DOT ? memory[weights + step] : 0);
        }
        memory[target + i] = sum;
      }
    };
  }

  private double take(double sum, double next, double weight) {
    return key.single
        ? Floats.pair(
            (float) takeOne(Floats.low(sum), Floats.low(next), Floats.low(weight)),
            (float) takeOne(Floats.high(sum), Floats.high(next), Floats.high(weight)))
        : takeOne(sum, next, weight);
  }

  private double takeOne(double sum, double next, double weight) {
    return key.reducer.apply(sum, key.reducer == Reducer.DOT ? next * weight : next);
  }
}
