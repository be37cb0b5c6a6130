package dev.redblue.kernels.internal.reduction;

import static dev.redblue.kernels.internal.layout.Copier.LANES;
import static dev.redblue.kernels.internal.reduction.Folds.LEFT;
import static dev.redblue.kernels.internal.reduction.Folds.UNROLLED;

import dev.redblue.kernels.internal.codegen.VectorCode;
import java.util.Arrays;

/** Generates a {@link Fold} in vector code. */
final class VectorFold {
  private final VectorCode v;
  private final Reducer reducer;
  private final int target;
  private final int from;
  private final int pitch;
  private final int count;
  private final int weights;
  private final int tile;

  /** A vector's elements in the tile's array. */
  private final int step;

  private VectorFold(VectorCode v, Folds.Key key) {
    this.v = v;
    reducer = key.reducer();
    target = v.argument(1);
    from = v.argument(2);
    pitch = v.argument(3);
    count = v.argument(4);
    weights = v.argument(5);
    tile = v.array(() -> v.code().aload(v.argument(6)), key.floats());
    step = LANES * v.unit(tile);
  }

  static Fold generate(Folds.Key key, Folds.Kind kind) {
    return VectorCode.implement(
        Fold.class,
        "Fold",
        key.single(),
        v -> {
          VectorFold fold = new VectorFold(v, key);
          switch (kind) {
            case COLUMN, COLUMNS -> fold.columns(kind.width);
            case BAND -> fold.band();
            case ROW -> fold.row();
            case ROWS -> fold.rows();
          }
          v.code().return_();
        });
  }

  private void take(int sum, int next, int weight) {
    v.assign(
        sum,
        reducer == Reducer.DOT
            ? v.multiplyAdd(next, weight, sum)
            : v.call(reducer.method, sum, next));
  }

  private int weightOfRow(Runnable index) {
    return reducer == Reducer.DOT ? v.broadcast(index) : 0;
  }

  private int weightsInRow(Runnable index) {
    return reducer == Reducer.DOT ? v.load(index) : 0;
  }

  private int[] rowStarts() {
    int[] starts = new int[UNROLLED];
    Arrays.setAll(starts, row -> v.integer(v.index(0, from, 1, pitch, row)));
    return starts;
  }

  private int[] neutralSums() {
    int[] sums = new int[UNROLLED];
    Arrays.setAll(sums, _ -> v.call("add", v.zero(), v.constant(reducer.neutral)));
    return sums;
  }

  private void columns(int vectors) {
    int[] sums = new int[vectors];
    Arrays.setAll(sums, i -> v.load(v.index(i * LANES, target, 1)));
    v.loop(
        count,
        1,
        row -> {
          int weight = weightOfRow(v.index(0, weights, 1, row, 1));
          for (int i = 0; i < vectors; i++) {
            take(sums[i], v.load(tile, v.index(i * step, from, 1)), weight);
          }
          v.code().iload(from).iload(pitch).iadd().istore(from);
        },
        sums);
    for (int i = 0; i < vectors; i++) {
      v.store(sums[i], v.index(i * LANES, target, 1));
    }
  }

  private void band() {
    int[] starts = rowStarts();
    int[] factors = new int[UNROLLED];
    Arrays.setAll(factors, row -> weightOfRow(v.index(row, weights, 1)));
    v.loop(
        count,
        1,
        done -> {
          int sum = v.load(v.index(0, target, 1, done, LANES));
          for (int row = 0; row < UNROLLED; row++) {
            take(sum, v.load(tile, v.index(0, starts[row], 1, done, step)), factors[row]);
          }
          v.store(sum, v.index(0, target, 1, done, LANES));
        });
  }

  private void row() {
    int groups = v.integer(() -> v.code().iload(count).loadConstant(UNROLLED).idiv());
    int rest = v.integer(v.index(0, count, 1, groups, -UNROLLED));
    int tail = v.integer(v.index(0, from, 1, groups, UNROLLED * step));
    int weightsOfTail = v.integer(v.index(0, weights, 1, groups, UNROLLED * LANES));
    int[] sums = neutralSums();
    v.loop(
        groups,
        1,
        done -> {
          for (int i = 0; i < UNROLLED; i++) {
            int next = v.load(tile, v.index(i * step, from, 1, done, UNROLLED * step));
            take(
                sums[i],
                next,
                weightsInRow(v.index(i * LANES, weights, 1, done, UNROLLED * LANES)));
          }
        },
        sums);
    String method = reducer.method;
    int all = v.call(method, v.call(method, sums[0], sums[1]), v.call(method, sums[2], sums[3]));
    v.loop(
        rest,
        1,
        done -> {
          int next = v.load(tile, v.index(0, tail, 1, done, step));
          take(all, next, weightsInRow(v.index(0, weightsOfTail, 1, done, LANES)));
        },
        all);
    finish(all, 0);
  }

  private void rows() {
    int[] starts = rowStarts();
    int[] sums = neutralSums();
    v.loop(
        count,
        1,
        done -> {
          int weight = weightsInRow(v.index(0, weights, 1, done, LANES));
          for (int row = 0; row < UNROLLED; row++) {
            take(sums[row], v.load(tile, v.index(0, starts[row], 1, done, step)), weight);
          }
        },
        sums);
    for (int row = 0; row < UNROLLED; row++) {
      finish(sums[row], row);
    }
  }

  private void finish(int sum, int row) {
    for (int half = LANES / 2; half >= LEFT; half /= 2) {
      v.assign(sum, v.call(reducer.method, sum, v.exchange(sum, half)));
    }
    v.store(sum, v.index(row * LEFT, target, 1));
  }
}
