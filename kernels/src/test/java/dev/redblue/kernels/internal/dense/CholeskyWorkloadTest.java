package dev.redblue.kernels.internal.dense;

import static dev.redblue.kernels.internal.GuardedEvaluation.request;
import static dev.redblue.kernels.internal.GuardedEvaluation.verifies;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.redblue.kernels.internal.GuardedEvaluation;
import dev.redblue.kernels.internal.Tiling;
import dev.redblue.scheduler.InputException;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CholeskyWorkloadTest {
  private static final int SIZE = 61;
  private static final CholeskyWorkload WORKLOAD = new CholeskyWorkload(SIZE);

  private final double[] matrix = GuardedEvaluation.operand(WORKLOAD);

  @ParameterizedTest
  @CsvSource({
    "1,0", "2,1", "5,1", "7,0", "13,5", "25,24", "47,24", "53,53", "97,48", "101,31", "241,0"
  })
  void agreesWithTheDefinitionAndStaysInsideItsValues(int size, int tile) {
    CholeskyWorkload workload = new CholeskyWorkload(size);
    double[] operand = GuardedEvaluation.operand(workload);
    double[] result = factor(workload, tile, operand);
    assertThat(Matrices.distance(result, Matrices.factor(operand, size))).isLessThan(1e-13);
    assertThat(verifies(workload, operand, result)).isTrue();
  }

  @Test
  void isStableOnTheHilbertMatrix() {
    CholeskyWorkload workload = new CholeskyWorkload(12);
    double[] hilbert = new double[12 * 12];
    Arrays.setAll(hilbert, i -> 1.0 / (i / 12 + i % 12 + 1));
    assertThat(verifies(workload, hilbert, factor(workload, 6, hilbert))).isTrue();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 5, 12, 13, 36, 37, 60})
  void namesTheColumnThatIsNotPositiveDefinite(int column) {
    matrix[column * SIZE + column] = 0;
    assertThatThrownBy(() -> factor(WORKLOAD, 24, matrix))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("not positive definite")
        .hasMessageContaining("column " + (column + 1) + " ");
  }

  @Test
  void wholeMatrixOfSeveralBlocksHasItsFirstFaultNamed() {
    int size = 2100;
    double[] entries = new double[size * size];
    Symmetry symmetry = new Symmetry(MemorySegment.ofArray(entries), size, Math.ulp(1.0));
    symmetry.inspectWhole();
    for (int row : new int[] {2098, 1000, 999}) {
      entries[(size - 1) * size + row] = 1;
      assertThatThrownBy(symmetry::inspectWhole)
          .hasMessageContaining("not symmetric: row %d, column 2100 ", row + 1);
    }
  }

  @ParameterizedTest
  @CsvSource({"2,50", "50,2", "59,60"})
  void namesAnEntryThatIsNotSymmetricOrNotFinite(int row, int column) {
    matrix[row * SIZE + column] += 0.001;
    assertThatThrownBy(() -> factor(WORKLOAD, 24, matrix))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("not symmetric")
        .hasMessageContaining("row %d, column %d ", row + 1, column + 1);
    matrix[row * SIZE + column] = Double.NaN;
    assertThatThrownBy(() -> factor(WORKLOAD, 24, matrix))
        .hasMessageContaining("row %d, column %d (counting from 1) holds NaN", row + 1, column + 1);
  }

  @Test
  void factorsTheLowerTriangleWhereRoundingMakesThemDiffer() {
    double[] expected = factor(WORKLOAD, 24, matrix);
    matrix[40] += 1e-7;
    assertThat(factor(WORKLOAD, 24, matrix)).isEqualTo(expected);
    assertThat(verifies(WORKLOAD, matrix, expected)).isTrue();
  }

  @Test
  void verifyAcceptsOnlyTheFactor() {
    double[] factor = Matrices.factor(matrix, SIZE);
    assertThat(verifies(WORKLOAD, matrix, factor)).isTrue();
    for (int i : new int[] {0, 1, 40 * SIZE + 3, factor.length - 1}) {
      for (double error : new double[] {1e-9, Double.NaN}) {
        double[] wrong = factor.clone();
        wrong[i] += error;
        assertThat(verifies(WORKLOAD, matrix, wrong)).isFalse();
      }
    }
    assertThat(verifies(WORKLOAD, matrix, Arrays.stream(factor).map(x -> -x).toArray())).isFalse();
  }

  private static double[] factor(CholeskyWorkload workload, int tile, double[] operand) {
    return GuardedEvaluation.result(workload, Tiling.first(workload, request(2, 0, tile)), operand);
  }
}
