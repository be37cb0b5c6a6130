package dev.redblue.kernels;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.redblue.kernels.internal.GuardedEvaluation;
import dev.redblue.kernels.internal.trisolve.LowerTriangle;
import dev.redblue.kernels.internal.trisolve.TrisolveWorkload;
import dev.redblue.runtime.PlanOptions;
import dev.redblue.runtime.RedBlue;
import dev.redblue.scheduler.support.CompressedRows;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TrisolveTest {
  private static final int[] ROWS = {0, 1, 1};
  private static final int[] COLUMNS = {0, 0, 1};

  @Test
  void solvesForEachColumn() {
    double[] b = {2, 4, 9, 18};
    assertThat(Trisolve.solve(2, ROWS, COLUMNS, new double[] {2, 1, 4}, b, 2))
        .containsExactly(1, 2, 2, 4);
  }

  @Test
  void refusesASingularMatrixAndTooFewSides() {
    double[] b = new double[2];
    assertThatThrownBy(() -> Trisolve.solve(2, ROWS, COLUMNS, new double[] {2, 1, 0}, b, 1))
        .hasMessageContaining("row 1 (counting from 0)");
    assertThatThrownBy(() -> Trisolve.solve(2, ROWS, COLUMNS, new double[] {2, 1, 4}, b, 2))
        .hasMessageContaining("4 elements");
  }

  @ParameterizedTest
  @CsvSource({"ErdosRenyi_8_19_A,1", "ErdosRenyi_2k_14k_A,20", "RandomBand_p70_b12_500_4k_A,3"})
  void onePlanOfAPublicMatrixSolvesManySystems(String name, int sides) {
    Path file = Path.of(System.getProperty("redblue.root"), "../shared/graphs/mtx", name + ".mtx");
    assumeTrue(Files.exists(file));
    CompressedRows stored = CompressedRows.lowerTriangle(file);
    int size = stored.rows();
    int[] rows = new int[stored.values().length];
    for (int row = 0; row < size; row++) {
      Arrays.fill(rows, stored.rowStarts()[row], stored.rowStarts()[row + 1], row);
    }
    TrisolveWorkload system =
        new TrisolveWorkload(
            LowerTriangle.of(size, rows, stored.columns(), stored.values(), 1), sides);
    PlanOptions options =
        PlanOptions.defaults().withShades(2).withFastMemory(1 << 17).withCosts(4, 10);
    try (RedBlue runtime = RedBlue.open();
        Trisolve solve =
            Trisolve.plan(runtime, size, rows, stored.columns(), stored.values(), sides, options)) {
      double[] x = new double[size * sides];
      for (int seed = 0; seed < 5; seed++) {
        double[] b = new SplittableRandom(seed).doubles(x.length, -1, 1).toArray();
        solve.run(b, x);
        assertThat(GuardedEvaluation.verifies(system, b, x)).isTrue();
      }
    }
  }
}
