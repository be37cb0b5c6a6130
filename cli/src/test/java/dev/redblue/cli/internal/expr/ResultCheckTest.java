package dev.redblue.cli.internal.expr;

import static dev.redblue.array.ElementType.FLOAT32;
import static dev.redblue.array.ElementType.FLOAT64;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_FLOAT;
import static org.assertj.core.api.Assertions.assertThat;

import dev.redblue.array.Array;
import dev.redblue.array.ArrayPlan;
import dev.redblue.array.ArrayView;
import dev.redblue.array.ElementType;
import dev.redblue.array.Shape;
import dev.redblue.cli.internal.expr.Finding.Kind;
import dev.redblue.runtime.PlanOptions;
import dev.redblue.runtime.RedBlue;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ResultCheckTest {
  private static final RedBlue RUNTIME = RedBlue.open();

  @AfterAll
  static void close() {
    RUNTIME.close();
  }

  private static Script script(String expression, Operand x) {
    return new Script(Source.of("y = " + expression), List.of(x), List.of(""));
  }

  private static Kind verdict(Script script, MemorySegment found) {
    return script.verify(List.of(found), _ -> true).kind();
  }

  /** The kernels' result passes, and fails once one element is off by a share of itself. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          FLOAT64 | 1e-11 | tanh(x @ x.T) @ x
          FLOAT32 | 1e-3  | tanh(x @ x.T) @ x
          FLOAT32 | 1e-4  | exp(x) / sum(exp(x), 1, keepdims=True)
          FLOAT32 | 1e-4  | sum(x * 0 + 0.1)
          FLOAT32 | 1e-2  | (x + 1000) - 998
          FLOAT32 | 1e-3  | irfft2(rfft2(x + 3))
          FLOAT64 | 1e-11 | fft(x + 3, 1009)
          FLOAT32 | 1e-4  | jacobi(x + 2, 3)
          FLOAT64 | 1e-3  | solve_triangular(cholesky(x.T @ x + 1e-6 * eye(200)), x.T, lower=True)
          """)
  void allowsRoundingAndNoMore(ElementType type, double share, String expression) {
    Operand x = TestOperand.random("x", type, 90, 200);
    Script script = script(expression, x);
    Array y = script.results().firstEntry().getValue();
    int count = (int) y.shape().elements() * y.type().parts();
    MemorySegment found = TestOperand.segment(y.type(), new double[count]);
    try (ArrayPlan plan =
        script.program().tileSize(64).plan(RUNTIME, PlanOptions.defaults().withShades(1), y)) {
      plan.run(Stream.of(x.values(), found).map(ArrayView::of).toArray(ArrayView[]::new));
    }
    assertThat(verdict(script, found)).isEqualTo(Kind.RIGHT);
    int at = count / 3;
    if (type.isSingle()) {
      found.setAtIndex(JAVA_FLOAT, at, (float) (found.getAtIndex(JAVA_FLOAT, at) * (1 + share)));
    } else {
      found.setAtIndex(JAVA_DOUBLE, at, found.getAtIndex(JAVA_DOUBLE, at) * (1 + share));
    }
    assertThat(verdict(script, found)).isEqualTo(Kind.WRONG);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          log(x)           | 1 -1            | 0 NaN       | NONFINITE
          log(x)           | 1 -1            | 0.1 NaN     | WRONG
          log(x)           | 1 -1            | 0 0         | WRONG
          log(x)           | 1 0             | 0 Infinity  | WRONG
          log(x)           | 1 1             | 0 NaN       | WRONG
          x * 1            | 1e-20 1e20      | 2e-20 1e20  | WRONG
          exp(x)           | 0 100           | 1 Infinity  | NONFINITE
          sum(x)           | 3e38 3e38 -3e38 | Infinity    | OVERFLOW
          (x + 1e7) - 1e7  | 0.3 2           | 1 2         | IMPRECISE
          """)
  void neverSaysYesToWhatItCannotTell(String expression, String x, String found, Kind expected) {
    double[] values = numbers(x);
    Operand operand =
        new TestOperand(
            "x", FLOAT32, Shape.of(values.length), TestOperand.segment(FLOAT32, values));
    assertThat(verdict(script(expression, operand), TestOperand.segment(FLOAT32, numbers(found))))
        .isEqualTo(expected);
  }

  private static double[] numbers(String text) {
    return Stream.of(text.split(" ")).mapToDouble(Double::parseDouble).toArray();
  }

  @Test
  void whatIsTooLargeIsUncheckedButStillSearchedForNaNs() {
    Operand x = TestOperand.random("x", FLOAT64, 2);
    List<MemorySegment> found = List.of(TestOperand.segment(FLOAT64, Double.NaN));
    Finding slow = script("sum(eye(4096) @ eye(4096))", x).verify(found, _ -> true);
    assertThat(slow.kind()).isEqualTo(Kind.UNCHECKED);
    assertThat(slow.reason()).contains("seconds", "y is NaN");
    assertThat(script("sum(x)", x).verify(found, _ -> false).reason()).contains("heap");
  }
}
