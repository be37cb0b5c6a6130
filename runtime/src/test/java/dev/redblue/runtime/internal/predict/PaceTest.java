package dev.redblue.runtime.internal.predict;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PaceTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 5, 64, 1024})
  void slowestProcessIsThatOfADraw(int processes) {
    SplittableRandom random = new SplittableRandom(processes);
    double deviation = 0.1;
    double drawn =
        DoubleStream.generate(
                () ->
                    DoubleStream.generate(random::nextGaussian)
                        .limit(processes)
                        .max()
                        .orElseThrow())
            .limit(2000)
            .average()
            .orElseThrow();
    Pace one = new Pace(2, deviation * Math.sqrt(2 / Math.PI), false);
    assertThat(Math.log(one.slowestOf(processes).slowdown() / 2) / deviation)
        .isCloseTo(drawn, within(0.05 + 0.08 * drawn));
  }
}
