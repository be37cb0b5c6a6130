package dev.redblue.kernels.internal;

import static dev.redblue.kernels.internal.GuardedEvaluation.request;
import static dev.redblue.kernels.support.Verdict.OVERFLOW;
import static dev.redblue.kernels.support.Verdict.RIGHT;
import static dev.redblue.kernels.support.Verdict.UNDERFLOW;
import static dev.redblue.kernels.support.Verdict.WRONG;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.redblue.kernels.internal.dense.CholeskyWorkload;
import dev.redblue.kernels.internal.dense.Matrices;
import dev.redblue.kernels.internal.dense.ProductWorkload;
import dev.redblue.kernels.internal.fft.FftWorkload;
import dev.redblue.kernels.internal.stencil.StencilWorkload;
import dev.redblue.kernels.internal.trisolve.LowerTriangle;
import dev.redblue.kernels.internal.trisolve.TrisolveWorkload;
import dev.redblue.kernels.support.Rescaling;
import dev.redblue.kernels.support.Verdict;
import dev.redblue.kernels.support.Workload;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Every workload's check, at both ends of the range of a double. Scales are powers of two. */
class ExtremeValuesTest {
  private static final ProductWorkload PRODUCT = new ProductWorkload(13, 37, 29);
  private static final int SIZE = 31;
  private static final CholeskyWorkload CHOLESKY = new CholeskyWorkload(SIZE);

  @ParameterizedTest
  @CsvSource({"-1000,1023", "1023,-1000", "1023,-4", "-1060,1023", "1023,-1060", "-520,-520"})
  void productsAreJudgedAtAnyScale(int ofA, int ofB) {
    double[][] ab = Matrices.operands(PRODUCT);
    requireSharp(PRODUCT, scaled(ab[0], ofA), scaled(ab[1], ofB));
  }

  @Test
  void aProductsTermsMayEachHaveAnotherScale() {
    double[][] ab = Matrices.operands(PRODUCT);
    int[] scales = new SplittableRandom(1).ints(PRODUCT.depth(), -1023, 1024).toArray();
    Arrays.setAll(ab[0], i -> Math.scalb(ab[0][i], scales[i % PRODUCT.depth()]));
    Arrays.setAll(ab[1], i -> Math.scalb(ab[1][i], -scales[i / PRODUCT.columns()]));
    requireSharp(PRODUCT, ab);
  }

  @Test
  void anOverflowingRowExcusesNoOther() {
    double[][] ab = Matrices.operands(PRODUCT);
    ab[0][0] = 1e300;
    ab[1][0] = 1e9;
    double[] c = run(PRODUCT, ab);
    assertThat(verdict(PRODUCT, c, ab)).isEqualTo(OVERFLOW);
    for (double wrong : new double[] {1e3, Double.POSITIVE_INFINITY}) {
      c[c.length - 1] = wrong;
      assertThat(verdict(PRODUCT, c, ab)).isEqualTo(WRONG);
    }
  }

  @ParameterizedTest
  @CsvSource({"600,OVERFLOW", "-536,UNDERFLOW", "-700,RIGHT"})
  void productsOutOfRange(int scale, Verdict expected) {
    double[][] ab = Matrices.operands(PRODUCT);
    Arrays.setAll(ab, i -> scaled(ab[i], scale));
    assertThat(verdict(PRODUCT, run(PRODUCT, ab), ab)).isEqualTo(expected);
  }

  @Test
  void zerosAreRightWhereTermsCancelOrThereAreNone() {
    for (double entry : new double[] {0, 3}) {
      double[][] ab = {{entry, entry}, {1, -1}};
      assertThat(verdict(new ProductWorkload(1, 2, 1), new double[1], ab)).isEqualTo(RIGHT);
    }
    assertThat(verdict(new FftWorkload(1, 4, true), new double[8], new double[8])).isEqualTo(RIGHT);
  }

  @ParameterizedTest
  @ValueSource(ints = {1018, -1020, -1045})
  void factorsAreJudgedAtAnyScale(int scale) {
    requireSharp(CHOLESKY, scaled(Matrices.operands(CHOLESKY)[0], scale));
  }

  @Test
  void aFactorsRowsMayEachHaveAnotherScale() {
    double[] a = Matrices.operands(CHOLESKY)[0];
    int[] scales = new SplittableRandom(2).ints(SIZE, -510, 510).toArray();
    Arrays.setAll(a, i -> Math.scalb(a[i], scales[i / SIZE] + scales[i % SIZE]));
    double[] factor = run(CHOLESKY, a);
    assertThat(verdict(CHOLESKY, factor, a)).isEqualTo(RIGHT);
    for (int row = 0; row < SIZE; row++) {
      double[] wrong = factor.clone();
      wrong[row * SIZE + row / 2] *= 1.001;
      assertThat(verdict(CHOLESKY, wrong, a)).isEqualTo(WRONG);
    }
    // The factor's entry below the diagonal, 1e-330, rounds to zero.
    requireSharp(new CholeskyWorkload(2), new double[] {1e300, 1e-180, 1e-180, 1e-200});
  }

  @ParameterizedTest
  @CsvSource({"1,1", "1,8", "1,1000", "1,3721", "1,211", "12,67", "32,32"})
  void transformsAreJudgedAtAnyScale(int rows, int columns) {
    for (boolean inverse : new boolean[] {false, true}) {
      FftWorkload fft = new FftWorkload(rows, columns, inverse);
      double[] random = GuardedEvaluation.operand(fft);
      requireSharp(fft, scaled(random, inverse ? 1023 : 1015));
      requireSharp(fft, scaled(random, -1035));
      // Equal elements round alike, so their errors add up instead of cancelling.
      double[] level = new double[random.length];
      double[] impulse = new double[random.length];
      for (int scale = -1074; scale < -1030; scale += 6) {
        Arrays.fill(level, Math.scalb(1.37, scale));
        impulse[impulse.length / 3] = level[0];
        for (double[] x : List.of(level, impulse, scaled(random, scale))) {
          assertThat(verdict(fft, run(fft, x), x)).isIn(RIGHT, UNDERFLOW);
        }
      }
      double[] faint = scaled(random, -1072);
      assertThat(verdict(fft, run(fft, faint), faint)).isEqualTo(UNDERFLOW);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {8, 67})
  void aSpectrumMayOverflow(int length) {
    FftWorkload fft = new FftWorkload(1, length, false);
    double[] x = new double[2 * length];
    Arrays.fill(x, 1e308);
    assertThat(verdict(fft, run(fft, x), x)).isEqualTo(OVERFLOW);
    assertThat(verdict(fft, new double[x.length], x)).isEqualTo(WRONG);
  }

  @Test
  void anOverflowIsSeenAtEveryPlaceOfARangeAndNowhereElse() {
    for (int at = 0; at < 24; at++) {
      double[] memory = new double[24];
      Arrays.fill(memory, Double.MAX_VALUE);
      memory[at] = at % 2 == 0 ? Double.NaN : Double.NEGATIVE_INFINITY;
      assertThat(Vectors.isFinite(memory, 2, 21)).isEqualTo(at < 2 || at >= 21);
    }
  }

  @Test
  void stencilsAreJudgedAtAnyScale() {
    StencilWorkload stencil = new StencilWorkload(9, 7, 3);
    double[] grid = GuardedEvaluation.operand(stencil);
    requireSharp(stencil, scaled(grid, 1021));
    requireSharp(stencil, scaled(grid, -1050));
    Arrays.fill(grid, 1e308);
    double[] result = run(stencil, grid);
    assertThat(verdict(stencil, result, grid)).isEqualTo(OVERFLOW);
    result[0] = 0;
    assertThat(verdict(stencil, result, grid)).isEqualTo(WRONG);
  }

  @ParameterizedTest
  @CsvSource({"0,1022", "1022,1022", "-1060,-1040", "0,-1045", "1022,-20", "-1000,20"})
  void solvesAreJudgedAtAnyScale(int ofMatrix, int ofSides) {
    TrisolveWorkload solve = bidiagonal(Math.scalb(3.0, ofMatrix), Math.scalb(-2.0, ofMatrix));
    requireSharp(solve, scaled(GuardedEvaluation.operand(solve), ofSides));
  }

  @Test
  void aSolveWhoseTermsAddUpPastTheLargestDoubleIsStillJudged() {
    TrisolveWorkload solve = bidiagonal(1, -1);
    double[] b = new double[(int) solve.resultLength()];
    Arrays.fill(b, 0, solve.rightHandSides(), 1.5e308);
    requireSharp(solve, b);
  }

  @ParameterizedTest
  @CsvSource({
    "1,1e30,1,OVERFLOW",
    "1e-320,0,1,OVERFLOW",
    "1e300,1,1e-300,RIGHT",
    "3,1,1e-323,UNDERFLOW"
  })
  void solvesOutOfRange(double diagonal, double below, double side, Verdict expected) {
    TrisolveWorkload solve = bidiagonal(diagonal, below);
    double[] b = new double[(int) solve.resultLength()];
    Arrays.fill(b, side);
    assertThat(verdict(solve, run(solve, b), b)).isEqualTo(expected);
  }

  @Test
  void aDiagonalThatAddsUpToInfinityIsRefused() {
    double[] values = {1e308, 1e308};
    assertThatThrownBy(() -> LowerTriangle.of(1, new int[2], new int[2], values, 1))
        .hasMessageContaining("row 1, column 1 (counting from 1) is Infinity");
  }

  private static TrisolveWorkload bidiagonal(double diagonal, double below) {
    int[] rows = IntStream.range(1, 2 * SIZE).map(i -> i / 2).toArray();
    int[] columns = IntStream.range(0, rows.length).map(i -> i / 2).toArray();
    double[] values = new double[rows.length];
    Arrays.setAll(values, i -> i % 2 == 0 ? diagonal : below);
    return new TrisolveWorkload(LowerTriangle.of(SIZE, rows, columns, values, 0), 3);
  }

  /** The kernels' result is right, but not with an element off by a thousandth of the largest. */
  private static void requireSharp(Workload workload, double[]... operands) {
    double[] result = run(workload, operands);
    assertThat(verdict(workload, result, operands)).isEqualTo(RIGHT);
    assertThat(verdict(workload, new double[result.length], operands)).isEqualTo(WRONG);
    double error = Rescaling.largest(MemorySegment.ofArray(result)) / 1000;
    for (int at : new int[] {0, result.length / 2, result.length - 1}) {
      double[] wrong = result.clone();
      wrong[at] += error;
      assertThat(verdict(workload, wrong, operands)).isEqualTo(WRONG);
      wrong[at] = Double.NaN;
      assertThat(verdict(workload, wrong, operands)).isIn(WRONG, OVERFLOW);
    }
  }

  private static double[] run(Workload workload, double[]... operands) {
    Rescaling rescaling = Rescaling.of(workload, segments(operands));
    double[][] fed =
        Arrays.stream(operands).map(x -> scaled(x, -rescaling.exponent())).toArray(double[][]::new);
    Tiling tiling = Tiling.first(workload, request(1, 0, 0));
    return scaled(GuardedEvaluation.result(workload, tiling, fed), rescaling.exponent());
  }

  private static Verdict verdict(Workload workload, double[] result, double[]... operands) {
    return workload.verify(segments(operands), MemorySegment.ofArray(result));
  }

  private static List<MemorySegment> segments(double[]... arrays) {
    return Arrays.stream(arrays).map(MemorySegment::ofArray).toList();
  }

  private static double[] scaled(double[] values, int exponent) {
    return Arrays.stream(values).map(value -> Math.scalb(value, exponent)).toArray();
  }
}
