package dev.redblue.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class GrainRowTest {
  private static final int STEPS = 1000;
  private static final double ITERATION = 1e-9;

  @Test
  void aFixedOverheadIsTheSmallestEfficientTask() {
    assertThat(smallestTaskWith(0.7e-6)).isCloseTo(0.7e-6, withinPercentage(1e-6));
  }

  @Test
  void staysWithinTheSizesTried() {
    assertThat(smallestTaskWith(0)).isCloseTo(32 * ITERATION, withinPercentage(1e-6));
    assertThat(smallestTaskWith(1e-3)).isInfinite();
  }

  private static double smallestTaskWith(double overhead) {
    Map<String, double[]> rounds = new HashMap<>();
    rounds.put("one plain loop, 4096", new double[] {ITERATION * 4096 * STEPS * Match.THREADS});
    for (int iterations = 32; iterations <= 4096; iterations *= 2) {
      rounds.put("us, " + iterations, new double[] {STEPS * (iterations * ITERATION + overhead)});
    }
    Outcome outcome = new Outcome(Row.Case.of(STEPS), rounds, Map.of(), 0, List.of(), Map.of());
    return GrainRow.smallestEfficientTask(outcome, "us");
  }
}
