package dev.redblue.array;

import static dev.redblue.array.ElementType.COMPLEX128;
import static dev.redblue.array.ElementType.FLOAT32;
import static dev.redblue.array.ElementType.FLOAT64;
import static dev.redblue.array.Fixtures.OPTIONS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.redblue.runtime.RedBlue;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BinaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Kernels that work in the user's arrays give the very bits that they give from slow memory, and
 * touch nothing beside the elements.
 */
class LoansTest {
  @AutoClose private static final RedBlue RUNTIME = Fixtures.open();

  record Case(String name, ElementType type, Shape a, Shape b, BinaryOperator<Array> step) {
    @Override
    public String toString() {
      return name + " of " + type + " " + a;
    }
  }

  static Stream<Case> cases() {
    List<Case> all = new ArrayList<>();
    for (ElementType type : List.of(FLOAT64, FLOAT32)) {
      for (Shape a : List.of(Shape.of(14, 64), Shape.of(9, 301), Shape.of(70, 320))) {
        Shape row = Shape.of(1, a.columns());
        Shape column = Shape.of(a.rows(), 1);
        all.add(new Case("a * b + 1", type, a, a, (x, y) -> x.times(y).plus(1)));
        all.add(new Case("a - row", type, a, row, Array::minus));
        all.add(new Case("sum", type, a, row, (x, _) -> x.sum()));
        all.add(new Case("a @ vector", type, a, row, (x, y) -> x.matmul(y.transposed())));
        all.add(new Case("vector @ a", type, a, column, (x, y) -> y.transposed().matmul(x)));
        all.add(new Case("a @ b", type, a, Shape.of(a.columns(), 48), Array::matmul));
      }
    }
    Shape unused = Shape.of(1, 1);
    for (Shape a : List.of(Shape.of(1, 1024), Shape.of(1, 1000), Shape.of(88, 16))) {
      int n = Math.max(a.rows(), a.columns());
      int axis = a.rows() == 1 ? 1 : 0;
      all.add(new Case("fft", COMPLEX128, a, unused, (x, _) -> Functions.fft(x, n, axis)));
      all.add(new Case("ifft", COMPLEX128, a, unused, (x, _) -> Functions.ifft(x, n, axis)));
      all.add(
          new Case(
              "irfft(rfft)",
              FLOAT64,
              a,
              unused,
              (x, _) -> Functions.irfft(Functions.rfft(x, n, axis), n, axis)));
    }
    all.add(new Case("fft2", COMPLEX128, Shape.of(32, 40), unused, (x, _) -> Functions.fft2(x)));
    return all.stream();
  }

  @ParameterizedTest
  @MethodSource("cases")
  void lendingChangesNoBit(Case each) {
    ArrayProgram program = new ArrayProgram();
    Array a = program.input("a", each.type, each.a.rows(), each.a.columns());
    Array b = program.input("b", each.type, each.b.rows(), each.b.columns());
    Array y = each.step.apply(a, b);
    for (int shades = 1; shades <= 2; shades++) {
      try (ArrayPlan plan = program.plan(RUNTIME, OPTIONS.withShades(shades), y)) {
        for (int gap : new int[] {0, 3}) {
          ArrayView[] inputs = {view(a, gap, 1), view(b, gap, 2)};
          ArrayView lent = view(y, gap, 3);
          ArrayView copied = view(y, gap, 3);
          plan.run(inputs[0], inputs[1], lent);
          plan.load(inputs);
          plan.run();
          plan.read(copied);

          assertThat(lent.segment().mismatch(copied.segment())).isEqualTo(-1);
          assertThat(lent.segment().mismatch(view(y, gap, 3).segment())).isNotNegative();
          assertThat(inputs[0].segment().mismatch(view(a, gap, 1).segment())).isEqualTo(-1);
        }
      }
    }
  }

  /** Random elements, with so many NaNs before each row. */
  private static ArrayView view(Array array, int gap, long seed) {
    int parts = array.type().parts();
    int pitch = array.shape().columns() + gap;
    double[] values =
        new SplittableRandom(seed).doubles((long) array.shape().rows() * pitch * parts).toArray();
    Arrays.setAll(values, i -> i / parts % pitch < gap ? Double.NaN : values[i]);
    float[] floats = new float[values.length];
    for (int i = 0; i < values.length; i++) {
      floats[i] = (float) values[i];
    }
    MemorySegment memory =
        array.type().isSingle() ? MemorySegment.ofArray(floats) : MemorySegment.ofArray(values);
    return ArrayView.of(memory).offset(gap).rowMajor(pitch);
  }
}
