package dev.redblue.runtime.internal.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class BreakdownTest {
  @Test
  void anErrorOutsideThePhasesIsDispatch() {
    List<Double> phases = List.of(50e-6, 10e-6, 0.0, 20e-6);
    assertThat(new Breakdown(98.7e-6, phases).errorsPerMille(new Breakdown(84.5e-6, phases)))
        .containsExactly(0L, 0L, 0L, 0L, 168L);
  }

  @Test
  void roundedErrorsAddUpAndStayWithinOneOfTheExact() {
    Random random = new Random(1);
    for (int trial = 0; trial < 1000; trial++) {
      List<Double> a = random.doubles(5).boxed().toList();
      List<Double> b = random.doubles(5).boxed().toList();
      List<Long> errors =
          new Breakdown(sum(a), a.subList(0, 4))
              .errorsPerMille(new Breakdown(sum(b), b.subList(0, 4)));
      assertThat(sum(errors)).isEqualTo(Math.rint(1000 * (sum(a) - sum(b)) / sum(b)));
      for (int part = 0; part < 5; part++) {
        double exact = 1000 * (a.get(part) - b.get(part)) / sum(b);
        assertThat(errors.get(part).doubleValue()).isCloseTo(exact, within(1.0));
      }
    }
  }

  private static double sum(List<? extends Number> values) {
    return values.stream().mapToDouble(Number::doubleValue).sum();
  }
}
