package dev.redblue.kernels.internal.trisolve;

import static dev.redblue.kernels.internal.GuardedEvaluation.operand;
import static dev.redblue.kernels.internal.GuardedEvaluation.request;
import static dev.redblue.kernels.internal.GuardedEvaluation.result;
import static dev.redblue.kernels.internal.GuardedEvaluation.verifies;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;

import dev.redblue.kernels.internal.Tiling;
import dev.redblue.scheduler.InputException;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TrisolveWorkloadTest {
  @ParameterizedTest
  @CsvSource({
    "1,0,1,0",
    "2,1,2,0",
    "17,3,1,16",
    "101,5,3,10",
    "101,0,9,7",
    "60,80,17,1",
    "257,9,35,64"
  })
  void agreesWithSubstitution(int size, int entriesPerRow, int sides, int tile) {
    LowerTriangle matrix = LowerTriangle.random(size, entriesPerRow, size);
    requireSubstitution(new TrisolveWorkload(matrix, sides), request(2, 0, tile));
  }

  @ParameterizedTest
  @CsvSource({"1,0", "1,13", "5,0", "20,6"})
  void theLeastFastMemoryWorks(int sides, int tile) {
    TrisolveWorkload solve = new TrisolveWorkload(LowerTriangle.random(90, 7, 1), sides);
    String refusal = catchThrowable(() -> Tiling.all(solve, request(2, 64, tile))).getMessage();
    long least = Long.parseLong(refusal.replaceAll(".* the least that works is ", ""));
    for (long bytes = least; bytes < 6 * least; bytes += least / 2 + 8) {
      requireSubstitution(solve, request(2, bytes, tile));
    }
  }

  @Test
  void wideLevelsAreSharedOut() {
    int size = 6000;
    SplittableRandom random = new SplittableRandom(2);
    int[] rows = new int[2 * size];
    int[] columns = new int[2 * size];
    for (int row = 0; row < size; row++) {
      rows[2 * row] = row;
      rows[2 * row + 1] = row;
      columns[2 * row] = row;
      columns[2 * row + 1] = random.nextInt(row / 3 + 1);
    }
    double[] values = random.doubles(2L * size, 1, 1.5).toArray();
    TrisolveWorkload solve =
        new TrisolveWorkload(LowerTriangle.of(size, rows, columns, values, 0), 1);
    assertThat(Tiling.all(solve, request(2, 0, 500))).hasSize(2);
    requireSubstitution(solve, request(2, 0, 500));
  }

  @Test
  void entriesAddUpInAnyOrderAndZerosAreDropped() {
    int[] rows = {1, 0, 1, 0, 1, 1};
    int[] columns = {1, 1, 0, 0, 0, 1};
    double[] values = {1, 0, 1, 2, 2, 3};
    TrisolveWorkload solve = new TrisolveWorkload(LowerTriangle.of(2, rows, columns, values, 0), 1);
    Tiling tiling = Tiling.first(solve, request(1, 0, 0));
    assertThat(result(solve, tiling, new double[] {4, 10})).containsExactly(2, 1);
  }

  @Test
  void verifyCatchesOneSlightlyWrongElement() {
    TrisolveWorkload solve = new TrisolveWorkload(LowerTriangle.random(20, 3, 3), 3);
    double[] sides = operand(solve);
    for (int at = 0; at < sides.length; at++) {
      double[] wrong = substitution(solve, sides);
      wrong[at] += 1e-12;
      assertThat(verifies(solve, sides, wrong)).isFalse();
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "3|0|0|1|zero or missing in row 3 (counting from 1)",
        "2000000000|0|0|1|zero or missing in row 3",
        "2|1|1|-1|zero or missing in row 2",
        "2|0|1|5|row 1, column 2 (counting from 1) lies above the diagonal",
        "2|2|0|5|row 3, column 1 (counting from 1) lies outside",
        "2|1|0|NaN|is NaN"
      })
  void namesTheFaultyEntry(int size, int row, int column, double value, String message) {
    int[] rows = {0, 1, row};
    int[] columns = {0, 1, column};
    assertThatThrownBy(() -> LowerTriangle.of(size, rows, columns, new double[] {1, 1, value}, 1))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  private static void requireSubstitution(TrisolveWorkload solve, Tiling.Request request) {
    double[] sides = operand(solve);
    double[] expected = substitution(solve, sides);
    for (Tiling tiling : Tiling.all(solve, request)) {
      double[] result = result(solve, tiling, sides);
      assertThat(result).containsExactly(expected, within(1e-12));
      assertThat(verifies(solve, sides, result)).isTrue();
    }
  }

  private static double[] substitution(TrisolveWorkload solve, double[] sides) {
    LowerTriangle matrix = solve.matrix();
    int width = solve.rightHandSides();
    double[] x = sides.clone();
    for (int at = 0; at < x.length; at++) {
      int row = at / width;
      for (int i = matrix.starts[row]; i < matrix.starts[row + 1]; i++) {
        x[at] -= matrix.values[i] * x[matrix.columns[i] * width + at % width];
      }
      x[at] /= matrix.diagonal[row];
    }
    return x;
  }
}
