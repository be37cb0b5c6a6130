package dev.redblue.array;

import static dev.redblue.array.ElementType.FLOAT64;
import static dev.redblue.array.Fixtures.OPTIONS;
import static dev.redblue.array.Fixtures.assertRefused;
import static dev.redblue.array.Functions.cholesky;
import static org.assertj.core.api.Assertions.assertThat;

import dev.redblue.runtime.RedBlue;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class ConstantsTest {
  @AutoClose private static final RedBlue RUNTIME = Fixtures.open();
  private final ArrayProgram program = new ArrayProgram();

  @Test
  void aConstantIsCopiedWhenItIsGiven() {
    double[] values = {1, 2, 3};
    Array y = program.input("x", FLOAT64, 3).times(program.constant(values));
    Arrays.fill(values, 0);
    assertThat(Fixtures.evaluate(RUNTIME, OPTIONS, y, new double[] {2, 2, 2}))
        .containsExactly(2, 4, 6);
  }

  @Test
  void whatDependsOnlyOnConstantsIsComputedOnceWhilePlanning() {
    AtomicInteger calls = new AtomicInteger();
    Array doubled =
        program
            .constant(new double[] {1, 2, 3})
            .map(
                "doubled",
                value -> {
                  calls.incrementAndGet();
                  return 2 * value;
                });
    Array y = program.input("x", FLOAT64).plus(doubled);
    try (ArrayPlan plan = program.plan(RUNTIME, OPTIONS, y, doubled.sum())) {
      assertThat(calls).hasValue(3);
      double[] result = new double[3];
      double[] sum = new double[1];
      for (int x = 0; x < 3; x++) {
        plan.run(new double[] {x}, result, sum);
        assertThat(result).containsExactly(x + 2, x + 4, x + 6);
        assertThat(sum).containsExactly(12);
      }
      assertThat(calls).hasValue(3);
    }
  }

  /** An operation's constant is not copied, so a second feed would show a change in it. */
  @Test
  void aConstantIsFedOnce() {
    double[] table = {5};
    Operation lookUp =
        new Scripted(
            tiler -> {
              tiler.task(0);
              int node = tiler.node("", 1, 1, Scripted.COPY, tiler.constant("table", table));
              tiler.write(node, Window.of(0, 0, 1, 1), new RowMajor(FLOAT64, 1, 1));
            });
    Array x = program.input("x", FLOAT64);
    Array y = x.times(program.apply(lookUp, FLOAT64, Shape.of(), x));
    try (ArrayPlan plan = program.plan(RUNTIME, OPTIONS, y)) {
      double[] result = new double[1];
      plan.run(new double[] {2}, result);
      table[0] = 0;
      plan.run(new double[] {3}, result);
      assertThat(result).containsExactly(15);
      plan.iterate(2, ArrayView.of(new double[] {4}), ArrayView.of(result));
      assertThat(result).containsExactly(20);
    }
  }

  @Test
  void aProgramOfConstantsAloneHasAResult() {
    Array a = program.constant(new double[] {3, 2, 2, 9}, 2, 2).plus(program.eye(2));
    assertThat(Fixtures.evaluate(RUNTIME, OPTIONS, cholesky(a))).containsExactly(2, 0, 1, 3);
  }

  @Test
  void aBadConstantIsRefusedBeforeAnyRun() {
    assertRefused(() -> program.constant(new double[5], 2, 3), "(2, 3)", "given 5");
    Array factor = cholesky(program.constant(new double[] {1, 2, 2, 1}, 2, 2));
    assertRefused(() -> program.plan(RUNTIME, OPTIONS, factor), "not positive definite");
  }
}
