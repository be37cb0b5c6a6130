package dev.redblue.array;

import static dev.redblue.array.ElementType.COMPLEX128;
import static dev.redblue.array.ElementType.FLOAT32;
import static dev.redblue.array.ElementType.FLOAT64;
import static dev.redblue.array.Fixtures.OPTIONS;
import static dev.redblue.array.Functions.exp;
import static dev.redblue.array.Functions.fft;
import static dev.redblue.array.Functions.rfft;
import static dev.redblue.array.Functions.tanh;
import static org.assertj.core.api.Assertions.assertThat;

import dev.redblue.runtime.Node;
import dev.redblue.runtime.Plan;
import dev.redblue.runtime.RedBlue;
import dev.redblue.runtime.Sync;
import dev.redblue.scheduler.Move;
import dev.redblue.scheduler.Strategy;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What planning a program as a whole saves, in bytes and in counted work. */
class FusionTest {
  /** Named, so that the programs compared have the same tiles on any machine. */
  private static final int TILE = 96;

  @AutoClose private static final RedBlue RUNTIME = Fixtures.open();

  private record Counts(double work, long movedBytes, long slowMemory) {}

  /** Of steps on two inputs of one type and shape. */
  private static Counts counts(ElementType type, Shape shape, BinaryOperator<Array> steps) {
    ArrayProgram program = new ArrayProgram().tileSize(TILE);
    int[] extents =
        shape.dimensions() == 1
            ? new int[] {shape.columns()}
            : new int[] {shape.rows(), shape.columns()};
    return counts(
        steps.apply(program.input("a", type, extents), program.input("b", type, extents)));
  }

  private static Counts counts(Array output) {
    return counts(output, Sync.SUPERSTEPS);
  }

  private static Counts counts(Array output, Sync sync) {
    try (ArrayPlan planned =
        output.program.plan(RUNTIME, OPTIONS.withFastMemory(2 << 20).withSync(sync), output)) {
      Plan plan = planned.plan();
      Strategy strategy = plan.strategy();
      List<Node> nodes = plan.taskGraph().nodes();
      long moved =
          IntStream.range(0, strategy.moves())
              .filter(i -> strategy.move(i) == Move.LOAD || strategy.move(i) == Move.SAVE)
              .mapToLong(i -> (long) nodes.get(strategy.node(i)).length() * Double.BYTES)
              .sum();
      return new Counts(plan.cost().evenWork(), moved, plan.slowMemoryPeak());
    }
  }

  @Test
  void attentionsScoresNeverReachSlowMemory() {
    int n = 4096;
    ArrayProgram program = new ArrayProgram();
    Array q = program.input("q", FLOAT32, n, 32);
    Array scores = q.matmul(program.input("k", FLOAT32, n, 32).transposed()).dividedBy(8);
    Array weights = exp(scores.minus(scores.max(1, true)));
    Array y = weights.dividedBy(weights.sum(1, true)).matmul(program.input("v", FLOAT32, n, 32));
    long scoreBytes = scores.shape().elements() * Float.BYTES;
    assertThat(counts(y).slowMemory).isBetween(1L, scoreBytes / 8);
    // Without barriers, a freed address is reused later.
    assertThat(counts(y, Sync.RELAXED).slowMemory).isBetween(1L, scoreBytes / 4);
  }

  @Test
  void elementwiseStepsAndASumReadTheirInputsOnce() {
    Shape shape = Shape.of(1 << 19);
    Counts counts = counts(FLOAT64, shape, (a, b) -> tanh(exp(a).times(b).plus(a)).minus(b).sum());
    long inputBytes = 2 * shape.elements() * Double.BYTES;
    assertThat(counts.movedBytes).isBetween(inputBytes, inputBytes * 21 / 20);
  }

  @Test
  void aProductWithItsOwnTransposeTakesAboutHalfTheWork() {
    Shape shape = Shape.of(384, 768);
    double whole = counts(FLOAT64, shape, (a, b) -> a.transposed().matmul(b)).work;
    assertThat(counts(FLOAT64, shape, (a, _) -> a.transposed().matmul(a)).work / whole)
        .isBetween(0.45, 0.6);
  }

  @Test
  void realTransformsTakeAboutHalfTheWork() {
    for (Shape shape : List.of(Shape.of(1 << 16), Shape.of(128, 512))) {
      double whole = counts(COMPLEX128, shape, (a, _) -> fft(a)).work;
      assertThat(counts(FLOAT64, shape, (a, _) -> rfft(a)).work / whole)
          .as("%s", shape)
          .isBetween(0.4, 0.7);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"FLOAT32", "FLOAT64"})
  void aTransposedOperandMovesNoMoreBytes(ElementType type) {
    Shape shape = Shape.of(4 * TILE, 4 * TILE);
    long plain = counts(type, shape, Array::matmul).movedBytes;
    assertThat(counts(type, shape, (a, b) -> a.transposed().matmul(b)).movedBytes)
        .isLessThanOrEqualTo(plain);
    assertThat(counts(type, shape, (a, b) -> a.matmul(b.transposed())).movedBytes)
        .isLessThanOrEqualTo(plain);
    assertThat(counts(type, shape, (a, b) -> a.plus(b.transposed())).movedBytes)
        .isLessThanOrEqualTo(counts(type, shape, Array::plus).movedBytes);
  }
}
