package dev.redblue.array;

import static dev.redblue.array.ElementType.COMPLEX64;
import static dev.redblue.array.ElementType.FLOAT64;
import static dev.redblue.array.Fixtures.OPTIONS;
import static dev.redblue.array.Fixtures.assertRefused;
import static dev.redblue.array.Fixtures.uniform;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.redblue.runtime.RedBlue;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Each test runs a plan that multiplies a matrix of 2 x 3 by ten. */
class ViewsTest {
  @AutoClose private static final RedBlue RUNTIME = Fixtures.open();
  @AutoClose private final ArrayPlan plan = timesTen();
  private final double[] input = {1, 2, 3, 4, 5, 6};
  private final double[] output = new double[6];

  private static ArrayPlan timesTen() {
    ArrayProgram program = new ArrayProgram();
    return program.plan(RUNTIME, OPTIONS, program.input("x", FLOAT64, 2, 3).times(10));
  }

  private double[] resultOf(ArrayView view) {
    plan.run(view, ArrayView.of(output));
    return output;
  }

  @Test
  void anEjmlMatrixMayHaveALongerArray() {
    double[] result = {-1, -1, -1, -1, -1, -1, -1};
    plan.run(ArrayView.of(Arrays.copyOf(input, 9)).offset(0), ArrayView.of(result).offset(0));
    assertThat(result).containsExactly(10, 20, 30, 40, 50, 60, -1);
  }

  @Test
  void aBlasMatrixHasAnOffsetAndALeadingDimension() {
    double[] a = {-1, 1, 4, -1, 2, 5, -1, 3, 6};
    double[] result = new double[9];
    plan.run(ArrayView.of(a).offset(1).columnMajor(3), ArrayView.of(result).offset(2).rowMajor(4));
    assertThat(result).containsExactly(0, 0, 10, 20, 30, 0, 40, 50, 60);
    assertThat(resultOf(ArrayView.of(input).columnMajor())).containsExactly(10, 30, 50, 20, 40, 60);
  }

  @Test
  void anInputMayRunBackwardsOrRepeat() {
    assertThat(resultOf(ArrayView.of(input).offset(5).strides(-3, -1)))
        .containsExactly(60, 50, 40, 30, 20, 10);
    assertThat(resultOf(ArrayView.of(input).strides(0, 2))).containsExactly(10, 30, 50, 10, 30, 50);
  }

  @Test
  void segmentsMayBeNativeUnalignedOrReadOnly() {
    try (Arena arena = Arena.ofShared()) {
      MemorySegment from = arena.allocate(49, 8).asSlice(1).copyFrom(MemorySegment.ofArray(input));
      MemorySegment to = arena.allocate(JAVA_DOUBLE, 6);
      plan.run(ArrayView.of(from.asReadOnly()), ArrayView.of(to));
      assertThat(to.toArray(JAVA_DOUBLE)).containsExactly(10, 20, 30, 40, 50, 60);
    }
  }

  @Test
  void offsetsAndStridesCountComplexElements() {
    ArrayProgram program = new ArrayProgram();
    Array y = Functions.conj(program.input("z", COMPLEX64, 2));
    float[] result = new float[4];
    try (ArrayPlan conjugate = program.plan(RUNTIME, OPTIONS, y)) {
      conjugate.run(
          ArrayView.of(new float[] {0, 0, 1, 2, 0, 0, 3, 4}).offset(1).stride(2),
          ArrayView.of(result));
    }
    assertThat(result).containsExactly(1, -2, 3, -4);
  }

  @Test
  void refusesMemoryThatDoesNotHoldTheArray() {
    ArrayView view = ArrayView.of(input);
    assertRefused(() -> plan.run(input), "x: float64 (2, 3)", "given 1 in all");
    assertRefused(() -> plan.run(new double[7], output), "input x", "6 numbers", "given 7");
    assertRefused(() -> plan.run(input, new double[5]), "output 1", "(2, 3)", "given 5");
    assertRefused(() -> plan.run(new float[12], new float[12]), "float64", "given a float[]");
    assertRefused(() -> resultOf(view.offset(1)), "from element 1 to 6", "holds 6");
    assertRefused(() -> resultOf(view.strides(3, -1)), "from element -2 to 3");
    assertRefused(() -> resultOf(view.strides(1, Long.MAX_VALUE)), "leave any memory");
    assertRefused(() -> view.strides(Long.MIN_VALUE, 1), "leaves any memory");
    assertRefused(() -> view.offset(-1), "negative");
    assertThat(output).containsOnly(0);
  }

  @Test
  void refusesSegmentsThatWorkersCannotReach() {
    try (Arena confined = Arena.ofConfined()) {
      assertRefused(() -> resultOf(ArrayView.of(confined.allocate(48))), "input x", "confined");
    }
    MemorySegment closed;
    try (Arena shared = Arena.ofShared()) {
      closed = shared.allocate(48);
    }
    assertRefused(() -> resultOf(ArrayView.of(closed)), "input x", "closed");
  }

  @Test
  void refusesAnOutputThatCannotBeWritten() {
    ArrayView from = ArrayView.of(input);
    ArrayView readOnly = ArrayView.of(MemorySegment.ofArray(output).asReadOnly());
    assertRefused(() -> plan.run(from, readOnly), "output 1", "read-only");
    assertRefused(() -> plan.run(from, ArrayView.of(output).rowMajor(2)), "strides overlap");
    assertRefused(() -> plan.run(from, ArrayView.of(output).strides(3, 0)), "strides overlap");
  }

  @Test
  void blocksOfOneMatrixAreRefusedExactlyWhereTheyOverlap() {
    for (int at = 0; at < 28; at++) {
      double[] matrix = uniform(at, 5 * 8);
      ArrayView from = ArrayView.of(matrix).offset(11).rowMajor(8);
      ArrayView to = ArrayView.of(matrix).offset(at).rowMajor(8);
      int distance = Math.abs(at - 11);
      if (distance < 3 || Math.abs(distance - 8) < 3) {
        assertRefused(() -> plan.run(from, to), "output 1 shares memory with input x");
      } else {
        plan.run(from, to);
        assertThat(matrix[at + 10]).isEqualTo(10 * matrix[21]);
      }
    }
  }

  @Test
  void inputsMayShareMemoryButOutputsMayNot() {
    ArrayProgram program = new ArrayProgram();
    Array a = program.input("a", FLOAT64, 6);
    Array product = a.times(program.input("b", FLOAT64, 6));
    try (ArrayPlan two = program.plan(RUNTIME, OPTIONS, product, a)) {
      assertRefused(
          () -> two.run(input, input, output, output), "output 2 shares memory with output 1");
      two.run(input, input, output, new double[6]);
      assertThat(output).containsExactly(1, 4, 9, 16, 25, 36);
    }
  }
}
