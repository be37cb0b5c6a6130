package dev.redblue.kernels;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.redblue.runtime.PlanOptions;
import dev.redblue.runtime.RedBlue;
import dev.redblue.scheduler.InputException;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class FftTest {
  @Test
  void followsNumPysSignsAndScale() {
    double[] signal = {1, 0, 2, 0, 3, 0, 4, 0};
    double[] spectrum = {10, 0, -2, 2, -2, 0, -2, -2};
    assertThat(Fft.forward(signal)).containsExactly(spectrum, within(1e-14));
    assertThat(Fft.inverse(spectrum)).containsExactly(signal, within(1e-14));
    double[] ofGrid = {10, 0, -2, 0, -4, 0, 0, 0};
    assertThat(Fft.forward(signal, 2, 2)).containsExactly(ofGrid, within(1e-14));
    assertThat(Fft.inverse(ofGrid, 2, 2)).containsExactly(signal, within(1e-14));
  }

  @Test
  void plansGoThereAndBackOnNewData() {
    PlanOptions options = PlanOptions.defaults().withShades(2).withCosts(4, 10);
    try (RedBlue runtime = RedBlue.open();
        Fft forward = Fft.plan(runtime, 7, 33, options);
        Fft inverse = Fft.planInverse(runtime, 7, 33, options)) {
      for (int seed = 0; seed < 2; seed++) {
        double[] grid = new SplittableRandom(seed).doubles(2 * 7 * 33).toArray();
        double[] spectrum = new double[grid.length];
        double[] back = new double[grid.length];
        forward.run(grid, spectrum);
        inverse.run(spectrum, back);
        assertThat(spectrum).containsExactly(Fft.forward(grid, 7, 33), within(1e-12));
        assertThat(back).containsExactly(grid, within(1e-14));
      }
    }
  }

  @Test
  void refusesArraysThatDoNotFit() {
    assertThatThrownBy(() -> Fft.forward(new double[5])).hasMessageContaining("pairs");
    assertThatThrownBy(() -> Fft.inverse(new double[0])).isInstanceOf(InputException.class);
    assertThatThrownBy(() -> Fft.forward(new double[6], 2, 3)).hasMessageContaining("12 elements");
  }
}
