package dev.redblue.kernels.internal.dense;

import static dev.redblue.kernels.internal.Vectors.FUSED;
import static dev.redblue.kernels.internal.Vectors.LANES;
import static dev.redblue.kernels.internal.Vectors.SPECIES;
import static dev.redblue.kernels.internal.layout.Panels.WIDTH;

import dev.redblue.kernels.support.VectorPath;
import jdk.incubator.vector.DoubleVector;

/** Substitution within one stripe of a panel, in scalar code and in its vector twin. */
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

  /** Loaded only where the vector module is. */
  private static final class OnVectors extends StripeSolver {
    static StripeSolver create() {
      return new OnVectors();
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
