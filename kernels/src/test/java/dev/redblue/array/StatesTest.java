package dev.redblue.array;

import static dev.redblue.array.ElementType.FLOAT32;
import static dev.redblue.array.ElementType.FLOAT64;
import static dev.redblue.array.Fixtures.OPTIONS;
import static dev.redblue.array.Fixtures.assertRefused;
import static dev.redblue.array.Fixtures.uniform;
import static dev.redblue.array.Functions.cholesky;
import static dev.redblue.array.Functions.jacobi;
import static dev.redblue.array.Functions.tanh;
import static org.assertj.core.api.Assertions.assertThat;

import dev.redblue.array.Plain.Complex;
import dev.redblue.runtime.RedBlue;
import dev.redblue.runtime.Sync;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class StatesTest {
  @AutoClose private static final RedBlue RUNTIME = Fixtures.open();
  private final ArrayProgram program = new ArrayProgram();

  private static double[] read(ArrayPlan plan, Array state) {
    double[] values = new double[(int) state.shape().elements()];
    Arrays.fill(values, Double.NaN);
    plan.readState(state, ArrayView.of(values));
    return values;
  }

  @ParameterizedTest
  @EnumSource
  void aStateStartsAsZerosAndPassesThroughEveryKindOfRun(Sync sync) {
    Array total = program.state("total", FLOAT64, 2);
    program.update(total, total.plus(program.input("x", FLOAT64, 2)));
    double[] before = new double[2];
    try (ArrayPlan plan = program.plan(RUNTIME, OPTIONS.withSync(sync), total)) {
      assertThat(read(plan, total)).containsExactly(0, 0);
      plan.run(new double[] {1, 2}, before);
      assertThat(before).containsExactly(0, 0);
      plan.iterate(4, ArrayView.of(new double[] {10, 20}), ArrayView.of(before));
      assertThat(before).containsExactly(31, 62);
      plan.load(ArrayView.of(new double[] {100, 200}));
      plan.run();
      plan.run();
      plan.read(ArrayView.of(before));
      assertThat(before).containsExactly(141, 282);
      assertThat(read(plan, total)).containsExactly(241, 482);

      plan.setState(total, ArrayView.of(new double[] {-1, -2}));
      plan.run();
      assertThat(read(plan, total)).containsExactly(99, 198);
      plan.calibrate(ArrayView.of(new double[] {1, 2}));
      assertThat(read(plan, total)).containsExactly(0, 0);
    }
  }

  @Test
  void twoStatesSwapAndAThirdStays() {
    Array a = program.state("a", FLOAT64, 5000);
    Array b = program.state("b", FLOAT64, 5000);
    Array still = program.state("still", FLOAT64);
    program.update(a, b);
    program.update(b, a);
    try (ArrayPlan plan = program.plan(RUNTIME, OPTIONS.withFastMemory(8192))) {
      plan.setState(a, ArrayView.of(uniform(1, 5000)));
      plan.setState(still, ArrayView.of(new double[] {7}));
      plan.setState(b, ArrayView.of(uniform(2, 5000)));
      plan.iterate(3);
      assertThat(read(plan, a)).isEqualTo(uniform(2, 5000));
      assertThat(read(plan, b)).isEqualTo(uniform(1, 5000));
      plan.run();
      assertThat(read(plan, a)).isEqualTo(uniform(1, 5000));
      assertThat(read(plan, still)).containsExactly(7);
    }
  }

  @ParameterizedTest
  @ValueSource(longs = {1 << 14, 1 << 22})
  void aStateThatIsReadInSeveralLayoutsChangesInAll(long fastMemory) {
    Array s = program.state("s", FLOAT64, 29, 29);
    program.update(s, tanh(s.matmul(s).plus(s.transposed()).plus(jacobi(s, 2)).times(0.25)));
    SplittableRandom random = new SplittableRandom(1);
    Buffer buffer = new Buffer(FLOAT64, s.shape(), random).fill(random);
    Plain expected = buffer.values();
    for (int run = 0; run < 3; run++) {
      expected =
          expected
              .product(expected)
              .zip(expected.transposed(), Complex::plus)
              .zip(expected.jacobi(2), Complex::plus)
              .map(z -> Complex.real(Math.tanh(z.re() / 4)));
    }
    try (ArrayPlan plan = program.plan(RUNTIME, OPTIONS.withFastMemory(fastMemory))) {
      plan.setState(s, buffer.view);
      plan.iterate(3);
      plan.readState(s, buffer.view);
    }
    assertThat(buffer.values().zip(expected, Complex::minus).largest()).isLessThan(1e-12);
  }

  @Test
  void aFailedRunLeavesTheStatesAsTheyWere() {
    Array count = program.state("count", FLOAT64, 3000);
    Array next = count.plus(1);
    program.update(count, next);
    Array factor = cholesky(program.input("a", FLOAT64, 1, 1).times(next.min()));
    double[] root = new double[1];
    try (ArrayPlan plan = program.plan(RUNTIME, OPTIONS.withFastMemory(1 << 14), factor)) {
      plan.run(new double[] {1}, root);
      assertRefused(() -> plan.run(new double[] {-1}, root), "not positive definite");
      assertThat(read(plan, count)).containsOnly(1);
      plan.run(new double[] {8}, root);
      assertThat(root).containsExactly(4);
      assertThat(read(plan, count)).containsOnly(2);
    }
  }

  @Test
  void refusesWhatIsNoStateOrDoesNotFitOne() {
    Array s = program.state("s", FLOAT64, 3);
    Array x = program.input("x", FLOAT64, 3);
    assertRefused(() -> program.update(x, s), "x: float64 (3,) is no state");
    assertRefused(() -> program.update(s, s.sum()), "s: float64 (3,)", "float64 of shape ()");
    assertRefused(() -> program.update(s, s.as(FLOAT32)), "cannot become float32");
    program.update(s, x);
    try (ArrayPlan plan = program.plan(RUNTIME, OPTIONS)) {
      ArrayView three = ArrayView.of(new double[3]);
      assertRefused(() -> plan.setState(x, three), "is no state of this plan");
      assertRefused(() -> plan.setState(s, ArrayView.of(new double[4])), "the state s", "given 4");
      assertRefused(() -> plan.readState(s, three.stride(0)), "cannot be written");
      assertRefused(() -> plan.iterate(0, three), "at least once");
    }
  }
}
