package dev.redblue.kernels.internal.dense;

import static dev.redblue.kernels.internal.Vectors.FUSED;
import static dev.redblue.kernels.internal.Vectors.LANES;
import static dev.redblue.kernels.internal.Vectors.SPECIES;
import static dev.redblue.kernels.internal.layout.Panels.WIDTH;

import dev.redblue.kernels.support.VectorPath;
import java.util.stream.IntStream;
import jdk.incubator.vector.DoubleVector;

/**
 * Substitution and elimination within one stripe of a panel, in scalar code and in its vector twin.
 */
class StripeSolver {
  static final StripeSolver CHOSEN =
      VectorPath.CHOSEN.isVector() ? OnVectors.create() : new StripeSolver();

  /**
   * Replaces rows of x by the y for which {@code transpose(triangle) * y = -x}, from a first row in
   * steps of 1 or -1 up to, not including, an end.
   */
  void solve(double[] memory, int triangle, int x, int first, int end, int step) {
    for (int row = first; row != end; row += step) {
      double scale = -1 / memory[triangle + row * WIDTH + row];
      for (int column = x; column < x + WIDTH; column++) {
        double sum = memory[column + row * WIDTH];
        for (int p = first; p != row; p += step) {
          sum += memory[triangle + p * WIDTH + row] * memory[column + p * WIDTH];
        }
        memory[column + row * WIDTH] = sum * scale;
      }
    }
  }

  /** Scales a row, clears it before its diagonal, and adds its multiples to so many rows below. */
  void eliminate(double[] memory, int start, int diagonal, double scale, int rows) {
    for (int j = 0; j < WIDTH; j++) {
      memory[start + j] = j < diagonal ? 0 : memory[start + j] * scale;
    }
    for (int below = 1; below <= rows; below++) {
      double factor = memory[start + diagonal + below];
      for (int j = diagonal; j < WIDTH; j++) {
        memory[start + below * WIDTH + j] += factor * memory[start + j];
      }
    }
  }

  /** Loaded only where the vector module is. */
  private static final class OnVectors extends StripeSolver {
    private static final double[] COLUMNS = IntStream.range(0, WIDTH).asDoubleStream().toArray();

    static StripeSolver create() {
      return new OnVectors();
    }

    @Override
    void eliminate(double[] memory, int start, int diagonal, double scale, int rows) {
      for (int j = 0; j < WIDTH; j += LANES) {
        DoubleVector.fromArray(SPECIES, memory, start + j)
            .mul(DoubleVector.broadcast(SPECIES, scale))
            .blend(
                DoubleVector.zero(SPECIES),
                DoubleVector.fromArray(SPECIES, COLUMNS, j)
                    .lt(DoubleVector.broadcast(SPECIES, (double) diagonal)))
            .intoArray(memory, start + j);
      }
      for (int below = 1; below <= rows; below++) {
        DoubleVector factor = DoubleVector.broadcast(SPECIES, memory[start + diagonal + below]);
        for (int j = start; j < start + WIDTH; j += LANES) {
          factor
              .mul(DoubleVector.fromArray(SPECIES, memory, j))
              .add(DoubleVector.fromArray(SPECIES, memory, j + below * WIDTH))
              .intoArray(memory, j + below * WIDTH);
        }
      }
    }

    @Override
    void solve(double[] memory, int triangle, int x, int first, int end, int step) {
      for (int row = first; row != end; row += step) {
        double scale = -1 / memory[triangle + row * WIDTH + row];
        for (int column = x; column < x + WIDTH; column += LANES) {
          DoubleVector sum = DoubleVector.fromArray(SPECIES, memory, column + row * WIDTH);
          for (int p = first; p != row; p += step) {
            DoubleVector factor =
                DoubleVector.broadcast(SPECIES, memory[triangle + p * WIDTH + row]);
            sum =
                FUSED
                    ? factor.fma(DoubleVector.fromArray(SPECIES, memory, column + p * WIDTH), sum)
                    : factor
                        .mul(DoubleVector.fromArray(SPECIES, memory, column + p * WIDTH))
                        .add(sum);
          }
          sum.mul(DoubleVector.broadcast(SPECIES, scale)).intoArray(memory, column + row * WIDTH);
        }
      }
    }
  }
}
