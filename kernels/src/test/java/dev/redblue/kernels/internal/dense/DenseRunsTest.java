package dev.redblue.kernels.internal.dense;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.redblue.kernels.internal.Planner;
import dev.redblue.kernels.internal.Tiling;
import dev.redblue.kernels.support.Workload;
import dev.redblue.runtime.Plan;
import dev.redblue.runtime.PlanOptions;
import dev.redblue.runtime.RedBlue;
import dev.redblue.runtime.Settings;
import dev.redblue.runtime.Store;
import dev.redblue.runtime.Sync;
import dev.redblue.runtime.Transfer;
import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.Schedulers;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The dense workloads through the real runtime, in every way that it can run them. */
@ParameterizedClass(name = "{0}, {1}, {2}")
@MethodSource("ways")
class DenseRunsTest {
  private final RedBlue runtime;
  private final Sync sync;
  private final boolean greedy;

  DenseRunsTest(Store store, Sync sync, String scheduler) {
    runtime = RedBlue.open(Settings.defaults().withStore(store).withPinning(false));
    this.sync = sync;
    greedy = scheduler.equals("greedy");
  }

  static Stream<Arguments> ways() {
    return Stream.of(Store.values())
        .flatMap(
            store ->
                Stream.of(Sync.values())
                    .flatMap(
                        sync -> Stream.of("own", "greedy").map(s -> Arguments.of(store, sync, s))));
  }

  @AfterEach
  void close() {
    runtime.close();
  }

  @Test
  void productsAgreeWithTheDefinition() {
    multiply(1, 1, 1, new Setup(2, 0, 0));
    multiply(53, 47, 59, new Setup(3, 0, 0));
    multiply(25, 49, 73, new Setup(2, 0, 24));
    multiply(61, 53, 67, new Setup(3, 24 << 10, 0));
    multiply(257, 3, 241, new Setup(2, 0, 0));
  }

  @Test
  void factorsAgreeWithTheDefinition() {
    factor(1, new Setup(2, 0, 0));
    factor(73, new Setup(1, 0, 0));
    factor(97, new Setup(2, 0, 24));
    factor(101, new Setup(3, 24 << 10, 0));
  }

  @Test
  void namesTheColumnThatIsNotPositiveDefiniteAndRunsAgain() {
    CholeskyWorkload workload = new CholeskyWorkload(61);
    double[] matrix = Matrices.operands(workload)[0];
    double[] bad = matrix.clone();
    bad[40 * 61 + 40] = -1;
    Planner.Planned planned = plan(workload, new Setup(2, 0, 24));
    assertThatThrownBy(() -> resultOf(planned, matrix.length, bad))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("not positive definite")
        .hasMessageContaining("column 41 ");
    double[] result = resultOf(planned, matrix.length, matrix);
    assertThat(Matrices.distance(result, Matrices.factor(matrix, 61))).isLessThan(1e-13);
  }

  private void multiply(int rows, int depth, int columns, Setup setup) {
    ProductWorkload workload = new ProductWorkload(rows, depth, columns);
    double[][] operands = Matrices.operands(workload);
    double[] expected = Matrices.product(operands[0], operands[1], depth);
    double[] result = resultOf(plan(workload, setup), expected.length, operands);
    assertThat(Matrices.distance(result, expected)).as(workload.describe()).isLessThan(1e-12);
  }

  private void factor(int size, Setup setup) {
    CholeskyWorkload workload = new CholeskyWorkload(size);
    double[] matrix = Matrices.operands(workload)[0];
    double[] result = resultOf(plan(workload, setup), matrix.length, matrix);
    assertThat(Matrices.distance(result, Matrices.factor(matrix, size)))
        .as(workload.describe())
        .isLessThan(1e-13);
  }

  private Planner.Planned plan(Workload workload, Setup setup) {
    PlanOptions options =
        PlanOptions.defaults().withCosts(200, 1000).withSync(sync).withShades(setup.shades);
    options = greedy ? options.withScheduler(Schedulers.greedy()) : options;
    return new Planner(
            runtime,
            setup.fastMemory == 0 ? options : options.withFastMemory(setup.fastMemory),
            setup.tile == 0 ? OptionalInt.empty() : OptionalInt.of(setup.tile))
        .first(workload);
  }

  /** The result end to end, which a second run on loaded inputs must also give. */
  private static double[] resultOf(Planner.Planned planned, int length, double[]... operands) {
    Tiling tiling = planned.tiling();
    Plan plan = planned.plan();
    double[] result = new double[length];
    Transfer feed = tiling.feed(Matrices.segments(operands));
    Transfer drain = tiling.drain(MemorySegment.ofArray(result));
    Arrays.fill(result, Double.NaN);
    plan.run(feed, drain);
    double[] endToEnd = result.clone();
    Arrays.fill(result, Double.NaN);
    plan.load(feed);
    plan.run();
    plan.run();
    plan.read(drain);
    assertThat(result).isEqualTo(endToEnd);
    assertThat(plan.fastMemoryPeak()).isLessThanOrEqualTo(tiling.fastMemory());
    return result;
  }

  /** 0 leaves the fast memory or the tile open. */
  private record Setup(int shades, long fastMemory, int tile) {}
}
