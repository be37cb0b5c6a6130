package dev.redblue.array;

import static dev.redblue.array.ElementType.FLOAT32;
import static dev.redblue.array.ElementType.FLOAT64;
import static dev.redblue.array.Fixtures.OPTIONS;
import static dev.redblue.array.Functions.fft2;
import static dev.redblue.array.Functions.ifft2;
import static dev.redblue.array.Functions.irfft;
import static dev.redblue.array.Functions.jacobi;
import static dev.redblue.array.Functions.rfft;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.redblue.runtime.PlanOptions;
import dev.redblue.runtime.RedBlue;
import dev.redblue.runtime.RunException;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class UserFunctionsTest {
  @AutoClose private static final RedBlue RUNTIME = Fixtures.open();
  private final ArrayProgram program = new ArrayProgram();
  private final Set<Double> seen = ConcurrentHashMap.newKeySet();

  /** Each of these gives its result in tiles of another layout, all ragged. */
  static Stream<Arguments> stepsThatKeepOnes() {
    return Stream.of(FLOAT32, FLOAT64)
        .flatMap(
            type ->
                Stream.of(
                    step("input", type, x -> x),
                    step("transposed", type, Array::transposed),
                    step("product", type, x -> x.matmul(x.transposed()).dividedBy(29)),
                    step("reduction", type, x -> x.mean(1, true)),
                    step("transform", type, x -> irfft(rfft(x), 29, 1)),
                    step("grid transform", type, x -> Functions.real(ifft2(fft2(x)))),
                    step("stencil", type, x -> jacobi(x, 2))));
  }

  private static Arguments step(String name, ElementType type, UnaryOperator<Array> step) {
    return Arguments.argumentSet(name + " in " + type, type, step);
  }

  private double record(double value) {
    seen.add(value);
    return value;
  }

  @ParameterizedTest
  @MethodSource("stepsThatKeepOnes")
  void aFunctionNeverSeesPadding(ElementType type, UnaryOperator<Array> step) {
    Array ones = step.apply(program.input("x", FLOAT64, 13, 29).as(type));
    Array y =
        ones.map("record", this::record).map("both", ones.max(0), (a, b) -> record(a) + record(b));
    double[] x = new double[13 * 29];
    Arrays.fill(x, 1);
    for (PlanOptions options :
        List.of(
            OPTIONS,
            OPTIONS.withFastMemory(
                Fixtures.leastMemory(RUNTIME, program, OPTIONS, y.as(FLOAT64))))) {
      assertThat(Fixtures.evaluate(RUNTIME, options, y.as(FLOAT64), x))
          .containsOnly(new double[] {2}, within(1e-5));
    }
    assertThat(seen).isNotEmpty().allSatisfy(value -> assertThat(value).isCloseTo(1, within(1e-5)));
  }

  @Test
  void aFunctionOfTwoArraysBroadcasts() {
    Array y =
        program
            .input("a", FLOAT64, 2, 1)
            .map("digits", program.input("b", FLOAT64, 3), (a, b) -> 10 * a + b);
    assertThat(Fixtures.evaluate(RUNTIME, OPTIONS, y, new double[] {1, 2}, new double[] {3, 4, 5}))
        .containsExactly(13, 14, 15, 23, 24, 25);
  }

  @Test
  void whatAFunctionThrowsEndsOnlyThatRun() {
    Array y = program.input("x", FLOAT64).map("quotient", x -> Math.floorDiv(12, (int) x));
    double[] result = new double[1];
    try (ArrayPlan plan = program.plan(RUNTIME, OPTIONS, y)) {
      assertThatThrownBy(() -> plan.run(new double[] {0}, result))
          .isInstanceOf(RunException.class)
          .hasMessageContaining("quotient")
          .hasCauseInstanceOf(ArithmeticException.class);
      plan.run(new double[] {4}, result);
      assertThat(result).containsExactly(3);
    }
  }
}
