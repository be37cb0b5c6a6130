package dev.redblue.array;

import static dev.redblue.array.ElementType.COMPLEX64;
import static dev.redblue.array.ElementType.FLOAT32;
import static dev.redblue.array.ElementType.FLOAT64;
import static dev.redblue.array.Fixtures.OPTIONS;
import static dev.redblue.array.Fixtures.assertRefused;
import static dev.redblue.array.Functions.cholesky;
import static dev.redblue.array.Functions.fft;
import static dev.redblue.array.Functions.fft2;
import static dev.redblue.array.Functions.rfft;
import static dev.redblue.array.Functions.solveTriangular;
import static org.assertj.core.api.Assertions.assertThat;

import dev.redblue.runtime.RedBlue;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ArrayProgramTest {
  @AutoClose private static final RedBlue RUNTIME = Fixtures.open();
  private final ArrayProgram program = new ArrayProgram();

  @Test
  void typesAndShapesFollowNumPy() {
    Array x = program.input("x", FLOAT32, 3, 8);
    assertThat(x.times(2.5).type()).isEqualTo(FLOAT32);
    assertThat(x.times(program.number(0, 1)).type()).isEqualTo(COMPLEX64);
    assertThat(x.plus(program.input("y", FLOAT64)).type()).isEqualTo(FLOAT64);
    assertThat(Functions.abs(rfft(x)).toString()).endsWith("float32 (3, 5)");
    assertThat(x.sum(-1).shape()).hasToString("(3,)");
    assertThat(x.max(0, true).shape()).hasToString("(1, 8)");
    assertThat(x.matmul(x.sum(0)).shape()).hasToString("(3,)");
  }

  @Test
  void aStepThatDoesNotFitIsRefusedWithItsShapes() {
    Array a = program.input("a", FLOAT64, 3, 4);
    Array v = program.input("v", FLOAT64, 3);
    assertRefused(() -> a.plus(v), "add", "(3, 4) and (3,)");
    assertRefused(() -> a.matmul(a), "matmul", "(3, 4) and (3, 4)");
    assertRefused(() -> a.sum(2), "sum", "(3, 4) has no axis 2");
    assertRefused(() -> cholesky(a), "square", "(3, 4)");
    assertRefused(() -> solveTriangular(program.eye(4), v, true), "(4, 4) and (3,)");
    assertRefused(() -> rfft(fft(v)), "rfft takes real arrays, not complex128");
    assertRefused(() -> fft(v).map("own", Math::cbrt), "own takes real arrays");
    assertRefused(() -> fft(v, 0, 0), "at least 1");
    assertRefused(() -> fft2(v), "takes a matrix");
    assertRefused(() -> program.input("a", FLOAT64), "already has an array named a");
    assertRefused(() -> program.input("empty", FLOAT64, 0), "[0]");
    assertRefused(() -> program.input("cube", FLOAT64, 2, 2, 2), "[2, 2, 2]");
    assertRefused(() -> a.plus(new ArrayProgram().eye(1)), "another program");
    assertRefused(() -> program.plan(RUNTIME), "an output or a state");
  }

  /** Steps that merge into one kernel, that pass tiles on, and that lay their own. */
  @ParameterizedTest
  @ValueSource(strings = {"plus", "transposed", "matmul"})
  void theLongestProgramMayBeOneChain(String kind) {
    Array x = program.input("x", FLOAT64, 2, 2);
    Array y = x;
    int additions = 0;
    for (int steps = 1; steps < ArrayProgram.MAX_STEPS; steps++) {
      if (kind.equals("plus") || steps % 2 == 0) {
        y = y.plus(x);
        additions++;
      } else {
        y = kind.equals("matmul") ? y.matmul(x) : y.transposed();
      }
    }
    assertRefused(y::negated, "at most 10000 steps");
    assertThat(Fixtures.evaluate(RUNTIME, OPTIONS, y, new double[] {1, 0, 0, 1}))
        .containsExactly(additions + 1, 0, 0, additions + 1);
  }
}
