package dev.redblue.cli.internal.expr;

import static dev.redblue.array.ElementType.COMPLEX64;
import static dev.redblue.array.ElementType.FLOAT32;
import static dev.redblue.array.ElementType.FLOAT64;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.redblue.array.Array;
import dev.redblue.scheduler.InputException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScriptTest {
  private static final List<Operand> OPERANDS =
      List.of(
          TestOperand.random("A", FLOAT32, 3, 4),
          TestOperand.random("bias", FLOAT64, 3),
          TestOperand.random("z", COMPLEX64, 4));

  /** A tilde stands for a line end. */
  private static String result(String text) {
    Script script = new Script(Source.of(text.replace('~', '\n')), OPERANDS, List.of(""));
    Array array = script.results().firstEntry().getValue();
    return array.type() + " " + array.shape();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          y = (A.T # note~ @ bias~)~~# end        | float64 (4,)
          y = A; y = y.T;; y = y * 2;             | float32 (4, 3)
          y = A + \\~ 1                           | float32 (3, 4)
          n = 2**3**2 - 0b11 * -2**2; y = eye(n)  | float64 (524, 524)
          s = (1_0, 0o10); y = rfft2(A, s)        | complex64 (10, 5)
          sum = sum(A); A = sum                   | float32 ()
          λ = 1e-3; y = λ * z                     | complex64 (4,)
          """)
  void readsPython(String text, String expected) {
    assertThat(result(text)).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          x = 1~y = A + bias          | 2 | 7  | (3, 4) and (3,)
          y = (A~  @ A)               | 2 | 3  | (3, 4) and (3, 4)
          y = A @ z                   | 1 | 7  | real arrays
          y = cholesky(A)             | 1 | 5  | (3, 4)
          y = solve_triangular(eye(4), bias) | 1 | 5 | (4, 4) and (3,)
          y = solve_triangular(eye(3), bias, True) | 1 | 36 | lower= is given by name
          y = bais                    | 1 | 5  | the nearest is 'bias'
          y = sqr(A)                  | 1 | 5  | the nearest is 'sqrt'
          y = sum(A, axes=0)          | 1 | 12 | the nearest is 'axis'
          y = sum(A, 0, axis=1)       | 1 | 15 | given twice
          y = sum(axis=0, A)          | 1 | 17 | cannot follow
          y = sum(bias, -2)           | 1 | 5  | (3,) has no axis -2
          y = sum(A, True)            | 1 | 5  | must be an integer
          y = maximum(A)              | 1 | 5  | x2 is missing
          y = fft(A, 8 / 2)           | 1 | 5  | not 4.0
          y = fft(A, n=0)             | 1 | 5  | at least 1
          y = fft2(A, s=4)            | 1 | 5  | (rows, columns)
          y = eye(2**40)              | 1 | 5  | out of range
          max = 1; y = max(A)         | 1 | 14 | cannot be called
          y = exp                     | 1 | 5  | is a function
          y = np.exp(A)               | 1 | 8  | write exp(x)
          y = A * (1 / 0)             | 1 | 12 | division by zero
          y = 9**9**9                 | 1 | 6  | too large
          y = 2A                      | 1 | 5  | not a number
          y = 1__0                    | 1 | 5  | not a number
          y = 012                     | 1 | 5  | start with 0
          y = A ^ 2                   | 1 | 7  | **
          y = A // 2                  | 1 | 7  | not '//'
          y = (A + 1~x = 2            | 1 | 5  | never closed
          y = A)                      | 1 | 6  | closes nothing
          y = A +~1                   | 1 | 8  | the end of the line
          A + 1                       | 1 | 1  | name = expression
          A += 1                      | 1 | 3  | A = A + ...
          lambda = 1                  | 1 | 1  | keyword
          y = (A, A)                  | 1 | 1  | a tuple
          ~# nothing                  | 1 | 1  | no statement
          """)
  void refusesWithThePlace(String text, int line, int column, String cause) {
    assertThatThrownBy(() -> result(text))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("line %d, column %d: ".formatted(line, column), cause);
  }

  @Test
  void lengthAndNestingHaveLimits() {
    int most = ProgramParser.MOST_DEPTH;
    assertThat(result("y = " + "(".repeat(most) + "A" + ")".repeat(most))).contains("(3, 4)");
    assertThat(result("y = 1" + "+1".repeat(30_000))).isEqualTo("float64 ()");
    for (String deep :
        List.of(
            "(".repeat(most + 1) + "A" + ")".repeat(most + 1),
            "-".repeat(20_000) + "A",
            "A" + "**A".repeat(20_000),
            "A" + ".T".repeat(20_000))) {
      assertThatThrownBy(() -> result("y = " + deep)).hasMessageContaining("nest at most");
    }
    assertThatThrownBy(() -> result("y = A" + "+A".repeat(20_000))).hasMessageContaining("steps");
    assertThatThrownBy(() -> result("y = 1" + "+1".repeat(40_000)))
        .hasMessageContaining("characters");
  }
}
