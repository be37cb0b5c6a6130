package dev.redblue.kernels.internal.stencil;

import static dev.redblue.kernels.internal.GuardedEvaluation.operand;
import static dev.redblue.kernels.internal.GuardedEvaluation.request;
import static dev.redblue.kernels.internal.GuardedEvaluation.result;
import static dev.redblue.kernels.internal.GuardedEvaluation.verifies;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.redblue.kernels.internal.Tiling;
import dev.redblue.runtime.Node;
import dev.redblue.scheduler.InputException;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StencilWorkloadTest {
  @ParameterizedTest
  @CsvSource({
    "1,1,3,0",
    "1,40,2,8",
    "40,1,2,8",
    "2,2,1,0",
    "3,3,1,0",
    "17,17,0,16",
    "17,33,5,16",
    "7,11,4,3",
    "67,71,19,32",
    "129,65,40,0",
    "5,700,9,0",
    "6,6,100,0"
  })
  void everyTilingAgreesWithTheDefinition(int rows, int columns, int steps, int tile) {
    requireDefinition(new StencilWorkload(rows, columns, steps), request(2, 0, tile));
  }

  @Test
  void randomShapesAgreeWithTheDefinition() {
    SplittableRandom random = new SplittableRandom(1);
    for (int i = 0; i < 30; i++) {
      StencilWorkload stencil =
          new StencilWorkload(random.nextInt(1, 40), random.nextInt(1, 40), random.nextInt(9));
      requireDefinition(stencil, request(random.nextInt(1, 5), 0, random.nextInt(3, 30)));
    }
  }

  @Test
  void offersBothRecomputingAndExchangingHalos() {
    StencilWorkload stencil = new StencilWorkload(256, 256, 16);
    assertThat(Tiling.all(stencil, request(2, 0, 128)))
        .extracting(
            tiling -> tiling.graph().nodes().stream().anyMatch(StencilWorkloadTest::isStep1))
        .contains(true, false);
  }

  @Test
  void theLeastFastMemoryWorks() {
    StencilWorkload stencil = new StencilWorkload(30, 41, 3);
    String refusal = catchThrowable(() -> Tiling.all(stencil, request(2, 64, 0))).getMessage();
    long least = Long.parseLong(refusal.replaceAll(".* the least that works is ", ""));
    requireDefinition(stencil, request(2, least, 0));
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 50})
  void verifyCatchesOneWrongBit(int steps) {
    StencilWorkload stencil = new StencilWorkload(9, 7, steps);
    double[] grid = operand(stencil);
    for (int at = 0; at < grid.length; at++) {
      double[] wrong = definition(stencil, grid);
      wrong[at] = Math.nextUp(wrong[at]);
      assertThat(verifies(stencil, grid, wrong)).isFalse();
    }
  }

  @Test
  void refusesWhatCannotRun() {
    assertThatThrownBy(() -> new StencilWorkload(0, 3, 1)).isInstanceOf(InputException.class);
    assertThatThrownBy(() -> new StencilWorkload(3, 3, -1)).isInstanceOf(InputException.class);
    assertThatThrownBy(() -> Tiling.all(new StencilWorkload(4096, 4096, 1 << 30), request(2, 0, 0)))
        .hasMessageContaining("fewer steps");
  }

  private static boolean isStep1(Node node) {
    return node.name().contains(" step1[");
  }

  private static void requireDefinition(StencilWorkload stencil, Tiling.Request request) {
    double[] grid = operand(stencil);
    double[] expected = definition(stencil, grid);
    assertThat(verifies(stencil, grid, expected)).isTrue();
    for (Tiling tiling : Tiling.all(stencil, request)) {
      assertThat(result(stencil, tiling, grid)).as(stencil.describe()).isEqualTo(expected);
    }
  }

  private static double[] definition(StencilWorkload stencil, double[] start) {
    int columns = stencil.columns();
    double[] grid = start.clone();
    for (int step = 0; step < stencil.steps(); step++) {
      double[] old = grid.clone();
      for (int row = 1; row < stencil.rows() - 1; row++) {
        for (int at = row * columns + 1; at < (row + 1) * columns - 1; at++) {
          grid[at] = ((old[at - columns] + old[at + columns]) + (old[at - 1] + old[at + 1])) / 4;
        }
      }
    }
    return grid;
  }
}
