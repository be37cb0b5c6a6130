package dev.redblue.kernels.internal.reduction;

import static dev.redblue.kernels.internal.layout.Copier.LANES;
import static dev.redblue.kernels.internal.reduction.Folds.UNROLLED;

import dev.redblue.array.RowMajor;
import dev.redblue.kernels.internal.layout.Floats;
import dev.redblue.kernels.internal.reduction.Folds.Kind;
import dev.redblue.kernels.support.VectorPath;
import dev.redblue.runtime.Frame;
import dev.redblue.runtime.support.Loan;
import java.util.Arrays;
import java.util.Locale;

/**
 * Adds a tile to a running result, which is its last input unless it starts one. Weights, if there
 * are any, are its second. Down the rows, the result keeps the tile's precision; any other way it
 * is doubles.
 */
final class ReduceKernel implements Loan.Borrower {

  /** Floats are summed for so many steps at most before they join a double. */
  private static final int LONGEST_RUN = 64;

  /** Short calls are compiled sooner than one long loop. */
  private static final int LONGEST_LOOP = 1024;

  /** A shorter row is not worth a call of its own. */
  private static final int SHORT_ROW = 256;

  private final Reducer reducer;
  private final Direction direction;
  private final RowMajor tile;
  private final int lanes;
  private final boolean starts;
  private final Folds own;
  private final Folds lent;

  /** What becomes one number. */
  enum Direction {
    /** Each lane's elements. */
    DOWN,
    /** Each row's. */
    ACROSS,
    /** All of them. */
    BOTH
  }

  ReduceKernel(Reducer reducer, Direction direction, RowMajor tile, int lanes, boolean starts) {
    this.reducer = reducer;
    this.direction = direction;
    this.tile = tile;
    this.lanes = lanes;
    this.starts = starts;
    own = Folds.of(reducer, tile.type().isSingle(), false);
    lent = tile.type().isSingle() ? Folds.of(reducer, true, true) : own;
  }

  @Override
  public boolean borrows(int input) {
    return input == 0 && VectorPath.CHOSEN.isVector() && !isOneLine();
  }

  /** Such rows are never lent, so that the order of a sum does not depend on their strides. */
  private boolean isOneLine() {
    return direction == Direction.BOTH
        && lanes == tile.pitch()
        && tile.rows() > 1
        && lanes < SHORT_ROW;
  }

  @Override
  public void compute(Frame frame) {
    double[] memory = frame.memory();
    int out = frame.output();
    boolean single = tile.type().isSingle();
    if (starts) {
      Arrays.fill(
          memory,
          out,
          out + frame.outputLength(),
          Folds.neutral(reducer, single && direction == Direction.DOWN));
    }
    Loan loan = Loan.of(frame, 0);
    Object array = loan == null ? memory : loan.array();
    int from = loan == null ? frame.input(0) : loan.offset();
    int pitch = loan == null ? tile.length() / tile.rows() : loan.pitch();
    if (direction == Direction.DOWN) {
      down(frame, array, from, pitch);
    } else if (isOneLine()) {
      along(frame, Kind.ROW, array, from, 0, tile.rows() * lanes, 0);
    } else {
      for (int row = 0; row < tile.rows(); ) {
        Kind kind = row + UNROLLED <= tile.rows() ? Kind.ROWS : Kind.ROW;
        along(frame, kind, array, from + row * pitch, pitch, lanes, row);
        row += kind.width;
      }
    }
  }

  private void down(Frame frame, Object array, int from, int pitch) {
    double[] memory = frame.memory();
    int weights = reducer == Reducer.DOT ? frame.input(1) : 0;
    if (spreadsWeights()) {
      for (int row = 0; row < tile.rows(); row++) {
        float weight = Floats.get(memory, 2L * weights + row);
        memory[frame.scratch() + row] = Floats.pair(weight, weight);
      }
      weights = frame.scratch();
    }
    Folds folds = array instanceof float[] ? lent : own;
    int unit = array instanceof float[] ? 2 : 1;
    int doubles = tile.length() / tile.rows();
    int out = frame.output();
    int row = 0;
    for (; lanes >= SHORT_ROW && row + UNROLLED <= tile.rows(); row += UNROLLED) {
      folds
          .get(Kind.BAND)
          .fold(memory, out, from + row * pitch, pitch, doubles / LANES, weights + row, array);
    }
    for (int lane = 0; lane < doubles && row < tile.rows(); ) {
      Kind kind = lane + UNROLLED * LANES <= doubles ? Kind.COLUMNS : Kind.COLUMN;
      int start = from + row * pitch + lane * unit;
      folds
          .get(kind)
          .fold(memory, out + lane, start, pitch, tile.rows() - row, weights + row, array);
      lane += kind.width * LANES;
    }
  }

  private boolean spreadsWeights() {
    return reducer == Reducer.DOT && direction == Direction.DOWN && tile.type().isSingle();
  }

  /** Takes the elements of some rows into their results. */
  private void along(
      Frame frame, Kind kind, Object array, int from, int pitch, int elements, int firstRow) {
    double[] memory = frame.memory();
    boolean single = tile.type().isSingle();
    int weights = reducer == Reducer.DOT ? frame.input(1) : 0;
    int perDouble = single ? 2 : 1;
    int vectors = elements / perDouble / LANES;
    int run = single && reducer.neutral == 0 ? LONGEST_RUN * UNROLLED / kind.width : LONGEST_LOOP;
    Fold fold = (array instanceof float[] ? lent : own).get(kind);
    int step = array instanceof float[] ? 2 * LANES : LANES;
    int down = direction == Direction.BOTH ? 0 : 1;
    int out = frame.output() + firstRow * down;
    for (int done = 0; done < vectors; done += run) {
      int count = Math.min(run, vectors - done);
      fold.fold(
          memory, frame.scratch(), from + done * step, pitch, count, weights + done * LANES, array);
      for (int row = 0, at = out; row < kind.width; row++, at += down) {
        memory[at] =
            reducer.apply(memory[at], lanes(memory, frame.scratch() + row * Folds.LEFT, single));
      }
    }
    for (int i = vectors * LANES * perDouble; i < elements; i++) {
      double weight = reducer == Reducer.DOT ? element(memory, weights, i) : 1;
      for (int row = 0, at = out; row < kind.width; row++, at += down) {
        memory[at] = reducer.apply(memory[at], weight * element(array, from + row * pitch, i));
      }
    }
  }

  private double element(Object array, int at, int index) {
    if (array instanceof double[] memory) {
      return tile.type().isSingle() ? Floats.get(memory, 2L * at + index) : memory[at + index];
    }
    return ((float[]) array)[at + index];
  }

  private double lanes(double[] memory, int at, boolean single) {
    double result = reducer.neutral;
    for (int i = at; i < at + Folds.LEFT; i++) {
      double next =
          single ? reducer.apply(Floats.low(memory[i]), Floats.high(memory[i])) : memory[i];
      result = i == at ? next : reducer.apply(result, next);
    }
    return result;
  }

  long work() {
    return 4L * tile.length() + (direction == Direction.ACROSS ? 200L * tile.rows() : 0);
  }

  @Override
  public int scratch() {
    return spreadsWeights() ? tile.rows() : LANES + (UNROLLED - 1) * Folds.LEFT;
  }

  @Override
  public int updates() {
    return starts ? -1 : reducer == Reducer.DOT ? 2 : 1;
  }

  @Override
  public String family() {
    return ("reduce-" + reducer + "-" + direction + "-" + tile.type()).toLowerCase(Locale.ROOT)
        + ("/" + VectorPath.CHOSEN.bits());
  }

  @Override
  public void sample(Frame frame) {
    for (int input = 0; input < frame.inputs(); input++) {
      int at = frame.input(input);
      Arrays.fill(frame.memory(), at, at + frame.inputLength(input), Floats.pair(1, 1));
    }
  }
}
