package dev.redblue.kernels.internal.reduction;

import dev.redblue.kernels.internal.codegen.VectorCode;
import dev.redblue.kernels.internal.layout.Copier;
import dev.redblue.kernels.internal.layout.Floats;
import dev.redblue.kernels.support.VectorPath;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntSupplier;

/** How two numbers become one. */
public enum Reducer {
  SUM("add", 0),
  /** The sum of elements times their weights. */
  DOT("add", 0),
  MAX("max", Double.NEGATIVE_INFINITY),
  MIN("min", Double.POSITIVE_INFINITY);

  /** The vectors that a fold takes at a time, to hide the latency of its operation. */
  static final int UNROLLED = 4;

  /** The doubles that a {@link Line} leaves, since HotSpot cannot shuffle two lanes on x86. */
  static final int LEFT = Math.min(2, Copier.LANES);

  private static final Map<Key, Fold> FOLDS = new ConcurrentHashMap<>();

  private static final Map<Key, Line> LINES = new ConcurrentHashMap<>();

  private final String method;
  final double neutral;

  private record Key(Reducer reducer, boolean single, int vectors) {}

  /** Generated classes implement it. */
  public interface Fold {
    /**
     * Combines some vectors at a target, lane by lane, with those at each of so many places a
     * stride apart. Each place has its weight in a double, twice over for floats.
     */
    void fold(double[] memory, int target, int from, int stride, int places, int weights);
  }

  /** Generated classes implement it. */
  public interface Line {
    /**
     * Combines one or more consecutive vectors into the first {@link #LEFT} doubles at a target.
     * The order is fixed, which that of the Vector API's own reduction is not. The weights lie as
     * the elements do.
     */
    void fold(double[] memory, int target, int from, int vectors, int weights);
  }

  Reducer(String method, double neutral) {
    this.method = method;
    this.neutral = neutral;
  }

  double apply(double a, double b) {
    return switch (this) {
      case SUM, DOT -> a + b;
      case MAX -> Math.max(a, b);
      case MIN -> Math.min(a, b);
    };
  }

  /** The fold of so many vectors, of floats or of doubles. */
  Fold fold(boolean single, int vectors) {
    return VectorPath.CHOSEN.isVector()
        ? FOLDS.computeIfAbsent(new Key(this, single, vectors), _ -> generate(single, vectors))
        : scalarFold(single, vectors);
  }

  /** The fold along a line of floats or of doubles. */
  Line line(boolean single) {
    if (VectorPath.CHOSEN.isVector()) {
      return LINES.computeIfAbsent(new Key(this, single, UNROLLED), _ -> generateLine(single));
    }
    Fold fold = scalarFold(single, 1);
    return (memory, target, from, vectors, weights) -> {
      memory[target] = single ? Floats.pair((float) neutral, (float) neutral) : neutral;
      fold.fold(memory, target, from, 1, vectors, weights);
    };
  }

  /** Takes the next vector into a running one. */
  private void take(VectorCode v, int sum, int next, IntSupplier weight) {
    v.assign(
        sum, this == DOT ? v.multiplyAdd(next, weight.getAsInt(), sum) : v.call(method, sum, next));
  }

  private double take(double sum, double next, double weight) {
    return apply(sum, this == DOT ? next * weight : next);
  }

  private Line generateLine(boolean single) {
    return VectorCode.implement(Line.class, "Line", single, this::writeLine);
  }

  private void writeLine(VectorCode v) {
    int lanes = Copier.LANES;
    int vectors = v.argument(3);
    int groups = v.integer(() -> v.code().iload(vectors).loadConstant(UNROLLED).idiv());
    int rest = v.integer(v.index(0, vectors, 1, groups, -UNROLLED));
    int tail = v.integer(v.index(0, v.argument(2), 1, groups, UNROLLED * lanes));
    int weightsOfTail = v.integer(v.index(0, v.argument(4), 1, groups, UNROLLED * lanes));
    int[] sums = new int[UNROLLED];
    Arrays.setAll(sums, _ -> v.call("add", v.zero(), v.constant(neutral)));
    v.loop(
        groups,
        1,
        done -> {
          for (int i = 0; i < UNROLLED; i++) {
            int next = v.load(v.index(i * lanes, v.argument(2), 1, done, UNROLLED * lanes));
            Runnable weight = v.index(i * lanes, v.argument(4), 1, done, UNROLLED * lanes);
            take(v, sums[i], next, () -> v.load(weight));
          }
        });
    int all = v.call(method, v.call(method, sums[0], sums[1]), v.call(method, sums[2], sums[3]));
    v.loop(
        rest,
        1,
        done -> {
          int next = v.load(v.index(0, tail, 1, done, lanes));
          take(v, all, next, () -> v.load(v.index(0, weightsOfTail, 1, done, lanes)));
        });
    for (int half = lanes / 2; half >= LEFT; half /= 2) {
      v.assign(all, v.call(method, all, v.exchange(all, half)));
    }
    v.store(all, v.index(0, v.argument(1), 1));
    v.code().return_();
  }

  Fold scalarFold(boolean single, int vectors) {
    return (memory, target, from, stride, places, weights) -> {
      for (int i = 0; i < vectors * Copier.LANES; i++) {
        double sum = memory[target + i];
        for (int place = 0; place < places; place++) {
          double next = memory[from + place * stride + i];
          double weight = this == DOT ? memory[weights + place] : 0;
          sum =
              single
                  ? Floats.pair(
                      (float) take(Floats.low(sum), Floats.low(next), Floats.low(weight)),
                      (float) take(Floats.high(sum), Floats.high(next), Floats.high(weight)))
                  : take(sum, next, weight);
        }
        memory[target + i] = sum;
      }
    };
  }

  private Fold generate(boolean single, int vectors) {
    return VectorCode.implement(
        Fold.class,
        "Fold",
        single,
        v -> {
          int[] sums = new int[vectors];
          for (int i = 0; i < vectors; i++) {
            sums[i] = v.load(v.index(i * Copier.LANES, v.argument(1), 1));
          }
          int at = v.argument(2);
          v.loop(
              v.argument(4),
              1,
              place -> {
                int weight = this == DOT ? v.broadcast(v.index(0, v.argument(5), 1, place, 1)) : 0;
                for (int i = 0; i < vectors; i++) {
                  take(v, sums[i], v.load(v.index(i * Copier.LANES, at, 1)), () -> weight);
                }
                v.code().iload(at).iload(v.argument(3)).iadd().istore(at);
              });
          for (int i = 0; i < vectors; i++) {
            v.store(sums[i], v.index(i * Copier.LANES, v.argument(1), 1));
          }
          v.code().return_();
        });
  }
}
