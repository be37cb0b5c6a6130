package dev.redblue.bench;

import static jdk.incubator.vector.DoubleVector.SPECIES_PREFERRED;
import static jdk.incubator.vector.DoubleVector.fromArray;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Phaser;
import java.util.function.IntConsumer;
import jdk.incubator.vector.DoubleVector;

/**
 * The stencil as it is written without tiling in time: each thread sweeps its band of a square grid
 * with vectors, and all meet after each step. Rows are padded against cache conflicts.
 */
final class ThreadedSweep implements AutoCloseable {
  private static final int PADDING = 72;

  private final int side;
  private final int steps;
  private final int stride;
  private final double[][] grids;

  /** For each thread: two rows that wait to be written, and its neighbours' rows as they were. */
  private final double[][][] spareRows;

  private final ExecutorService threads = Executors.newFixedThreadPool(Match.THREADS);
  private final Phaser barrier = new Phaser(Match.THREADS);
  private int current;

  ThreadedSweep(int side, int steps) {
    this.side = side;
    this.steps = steps;
    stride = side + PADDING;
    grids = new double[2][side * stride];
    spareRows = new double[Match.THREADS][4][stride];
  }

  void load(double[] grid) {
    for (int row = 0; row < side; row++) {
      System.arraycopy(grid, row * side, grids[0], row * stride, side);
      System.arraycopy(grid, row * side, grids[1], row * stride, side);
    }
    current = 0;
  }

  double[] result() {
    double[] grid = new double[side * side];
    for (int row = 0; row < side; row++) {
      System.arraycopy(grids[current], row * stride, grid, row * side, side);
    }
    return grid;
  }

  /** Reads one grid and writes the other. */
  void runOnTwoGrids() {
    onEveryThread(
        thread -> {
          for (int step = 0; step < steps; step++) {
            double[] from = grids[(current + step) % 2];
            double[] to = grids[(current + step + 1) % 2];
            for (int at = bandStart(thread); at < bandStart(thread + 1); at += stride) {
              sweep(from, at - stride, from, at, from, at + stride, to, at);
            }
            barrier.arriveAndAwaitAdvance();
          }
        });
    current = (current + steps) % 2;
  }

  /** Writes each row back one row late, which takes a third less traffic than two grids. */
  void runInPlace() {
    onEveryThread(
        thread -> {
          for (int step = 0; step < steps; step++) {
            stepInPlace(
                grids[current], bandStart(thread), bandStart(thread + 1), spareRows[thread]);
          }
        });
  }

  private void stepInPlace(double[] grid, int from, int to, double[][] spare) {
    System.arraycopy(grid, from - stride, spare[2], 0, side);
    System.arraycopy(grid, to, spare[3], 0, side);
    barrier.arriveAndAwaitAdvance();
    for (int at = from, turn = 0; at <= to; at += stride, turn ^= 1) {
      if (at < to) {
        boolean first = at == from;
        boolean last = at + stride == to;
        sweep(
            first ? spare[2] : grid,
            first ? 0 : at - stride,
            grid,
            at,
            last ? spare[3] : grid,
            last ? 0 : at + stride,
            spare[turn],
            0);
      }
      if (at > from) {
        System.arraycopy(spare[turn ^ 1], 1, grid, at - stride + 1, side - 2);
      }
    }
    barrier.arriveAndAwaitAdvance();
  }

  private void sweep(
      double[] above,
      int up,
      double[] same,
      int at,
      double[] below,
      int down,
      double[] out,
      int to) {
    int lanes = SPECIES_PREFERRED.length();
    int j = 1;
    for (; j < side - lanes; j += lanes) {
      DoubleVector vertical =
          fromArray(SPECIES_PREFERRED, above, up + j)
              .add(fromArray(SPECIES_PREFERRED, below, down + j));
      DoubleVector horizontal =
          fromArray(SPECIES_PREFERRED, same, at + j - 1)
              .add(fromArray(SPECIES_PREFERRED, same, at + j + 1));
      vertical.add(horizontal).mul(0.25).intoArray(out, to + j);
    }
    for (; j < side - 1; j++) {
      out[to + j] = ((above[up + j] + below[down + j]) + (same[at + j - 1] + same[at + j + 1])) / 4;
    }
  }

  private int bandStart(int thread) {
    return (1 + (side - 2) * thread / Match.THREADS) * stride;
  }

  private void onEveryThread(IntConsumer work) {
    List<CompletableFuture<Void>> running = new ArrayList<>();
    for (int thread = 0; thread < Match.THREADS; thread++) {
      int own = thread;
      running.add(CompletableFuture.runAsync(() -> work.accept(own), threads));
    }
    running.forEach(CompletableFuture::join);
  }

  @Override
  public void close() {
    threads.close();
  }
}
