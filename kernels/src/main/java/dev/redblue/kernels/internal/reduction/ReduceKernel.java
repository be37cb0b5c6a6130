package dev.redblue.kernels.internal.reduction;

import static dev.redblue.kernels.internal.layout.Copier.LANES;
import static dev.redblue.kernels.internal.reduction.Reducer.UNROLLED;

import dev.redblue.array.RowMajor;
import dev.redblue.kernels.internal.layout.Floats;
import dev.redblue.kernels.support.VectorPath;
import dev.redblue.runtime.Frame;
import dev.redblue.runtime.RawKernel;
import java.util.Arrays;
import java.util.Locale;

/**
 * Adds a tile to a running result, which is its last input unless it starts one. Weights, if there
 * are any, are its second. Down the rows, the result keeps the tile's precision; any other way it
 * is doubles.
 */
final class ReduceKernel implements RawKernel {
  private static final int GROUP = UNROLLED * LANES;

  /** Floats are summed for so many steps at most before they join a double. */
  private static final int LONGEST_RUN = 64;

  private final Reducer reducer;
  private final Direction direction;
  private final RowMajor tile;
  private final int lanes;
  private final boolean starts;
  private final Reducer.Fold wide;
  private final Reducer.Fold narrow;
  private final Reducer.Line along;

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
    wide = reducer.fold(tile.type().isSingle(), UNROLLED);
    along = reducer.line(tile.type().isSingle());
    narrow = reducer.fold(tile.type().isSingle(), 1);
  }

  private double neutral(boolean single) {
    return single ? Floats.pair((float) reducer.neutral, (float) reducer.neutral) : reducer.neutral;
  }

  @Override
  public void compute(Frame frame) {
    double[] memory = frame.memory();
    int out = frame.output();
    int pitch = tile.length() / tile.rows();
    boolean single = tile.type().isSingle();
    if (starts) {
      Arrays.fill(
          memory, out, out + frame.outputLength(), neutral(single && direction == Direction.DOWN));
    }
    int weights = reducer == Reducer.DOT ? frame.input(1) : 0;
    if (direction == Direction.DOWN) {
      if (spreadsWeights()) {
        for (int row = 0; row < tile.rows(); row++) {
          float weight = Floats.get(memory, 2L * weights + row);
          memory[frame.scratch() + row] = Floats.pair(weight, weight);
        }
        weights = frame.scratch();
      }
      int lane = 0;
      for (; lane + GROUP <= pitch; lane += GROUP) {
        wide.fold(memory, out + lane, frame.input(0) + lane, pitch, tile.rows(), weights);
      }
      for (; lane < pitch; lane += LANES) {
        narrow.fold(memory, out + lane, frame.input(0) + lane, pitch, tile.rows(), weights);
      }
    } else if (direction == Direction.BOTH && lanes == tile.pitch()) {
      memory[out] =
          line(memory, frame.input(0), weights, tile.rows() * lanes, frame.scratch(), memory[out]);
    } else {
      for (int row = 0; row < tile.rows(); row++) {
        int at = out + (direction == Direction.BOTH ? 0 : row);
        memory[at] =
            line(memory, frame.input(0) + row * pitch, weights, lanes, frame.scratch(), memory[at]);
      }
    }
  }

  private boolean spreadsWeights() {
    return reducer == Reducer.DOT && direction == Direction.DOWN && tile.type().isSingle();
  }

  private double line(
      double[] memory, int from, int weights, int elements, int scratch, double start) {
    boolean single = tile.type().isSingle();
    int perDouble = single ? 2 : 1;
    int vectors = elements / perDouble / LANES;
    int run = reducer.neutral == 0 ? LONGEST_RUN * UNROLLED : vectors;
    double result = start;
    for (int done = 0; done < vectors; done += run) {
      along.fold(
          memory,
          scratch,
          from + done * LANES,
          Math.min(run, vectors - done),
          weights + done * LANES);
      result = reducer.apply(result, lanes(memory, scratch, single));
    }
    for (int i = vectors * LANES * perDouble; i < elements; i++) {
      double weight = reducer == Reducer.DOT ? element(memory, weights, i) : 1;
      result = reducer.apply(result, weight * element(memory, from, i));
    }
    return result;
  }

  private double element(double[] memory, int at, int index) {
    return tile.type().isSingle() ? Floats.get(memory, 2L * at + index) : memory[at + index];
  }

  private double lanes(double[] memory, int at, boolean single) {
    double result = reducer.neutral;
    for (int i = at; i < at + Reducer.LEFT; i++) {
      double next =
          single ? reducer.apply(Floats.low(memory[i]), Floats.high(memory[i])) : memory[i];
      result = i == at ? next : reducer.apply(result, next);
    }
    return result;
  }

  long work() {
    return 4L * tile.length() + (direction == Direction.ACROSS ? 400L * tile.rows() : 0);
  }

  @Override
  public int scratch() {
    return spreadsWeights() ? tile.rows() : LANES;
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
