package dev.redblue.kernels;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.redblue.runtime.PlanOptions;
import dev.redblue.runtime.RedBlue;
import org.junit.jupiter.api.Test;

class StencilTest {
  private static final double[] HOT_TOP = {16, 16, 16, 16, 0, 0, 0, 0, 0, 0, 0, 0};
  private static final double[] AFTER_TWO_STEPS = {16, 16, 16, 16, 0, 5, 5, 0, 0, 0, 0, 0};

  @Test
  void oneCallAndAPlanSpreadHeatFromTheEdge() {
    assertThat(Stencil.jacobi(HOT_TOP, 3, 4, 2)).isEqualTo(AFTER_TWO_STEPS);
    PlanOptions options = PlanOptions.defaults().withShades(1).withCosts(4, 10);
    try (RedBlue runtime = RedBlue.open();
        Stencil step = Stencil.plan(runtime, 3, 4, 1, options)) {
      double[] between = new double[HOT_TOP.length];
      double[] result = new double[HOT_TOP.length];
      step.run(HOT_TOP, between);
      step.run(between, result);
      assertThat(result).isEqualTo(AFTER_TWO_STEPS);
    }
  }

  @Test
  void refusesAGridOfAnotherShape() {
    assertThatThrownBy(() -> Stencil.jacobi(HOT_TOP, 4, 4, 1)).hasMessageContaining("16 elements");
  }
}
