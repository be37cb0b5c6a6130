package dev.redblue.kernels.internal.dense;

import static dev.redblue.kernels.internal.GuardedEvaluation.request;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.redblue.kernels.internal.Tiling;
import dev.redblue.kernels.support.Workload;
import dev.redblue.kernels.support.WorkloadPlan;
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
    multiply(1, 1, 1, request(2, 0, 0));
    multiply(53, 47, 59, request(3, 0, 0));
    multiply(25, 49, 73, request(2, 0, 24));
    multiply(61, 53, 67, request(3, 24 << 10, 0));
    multiply(257, 3, 241, request(2, 0, 0));
  }

  @Test
  void factorsAgreeWithTheDefinition() {
    factor(1, request(2, 0, 0));
    factor(73, request(1, 0, 0));
    factor(97, request(2, 0, 24));
    factor(101, request(3, 24 << 10, 0));
  }

  @Test
  void namesTheColumnThatIsNotPositiveDefiniteAndRunsAgain() {
    CholeskyWorkload workload = new CholeskyWorkload(61);
    double[] matrix = Matrices.operands(workload)[0];
    double[] bad = matrix.clone();
    bad[40 * 61 + 40] = -1;
    WorkloadPlan planned = plan(workload, request(2, 0, 24));
    assertThatThrownBy(() -> resultOf(planned, matrix.length, bad))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("not positive definite")
        .hasMessageContaining("column 41 ");
    double[] result = resultOf(planned, matrix.length, matrix);
    assertThat(Matrices.distance(result, Matrices.factor(matrix, 61))).isLessThan(1e-13);
  }

  private void multiply(int rows, int depth, int columns, Tiling.Request request) {
    ProductWorkload workload = new ProductWorkload(rows, depth, columns);
    double[][] operands = Matrices.operands(workload);
    double[] expected = Matrices.product(operands[0], operands[1], depth);
    double[] result = resultOf(plan(workload, request), expected.length, operands);
    assertThat(Matrices.distance(result, expected)).as(workload.describe()).isLessThan(1e-12);
  }

  private void factor(int size, Tiling.Request request) {
    CholeskyWorkload workload = new CholeskyWorkload(size);
    double[] matrix = Matrices.operands(workload)[0];
    double[] result = resultOf(plan(workload, request), matrix.length, matrix);
    assertThat(Matrices.distance(result, Matrices.factor(matrix, size)))
        .as(workload.describe())
        .isLessThan(1e-13);
  }

  private WorkloadPlan plan(Workload workload, Tiling.Request request) {
    PlanOptions options = PlanOptions.defaults().withSync(sync);
    WorkloadPlan planned =
        request.plan(
            runtime, workload, greedy ? options.withScheduler(Schedulers.greedy()) : options);
    if (request.fastMemory() > 0) {
      assertThat(planned.plan().fastMemoryPeak()).isLessThanOrEqualTo(request.fastMemory());
    }
    return planned;
  }

  /** The result end to end, which a second run on loaded inputs must also give. */
  private static double[] resultOf(WorkloadPlan planned, int length, double[]... operands) {
    Plan plan = planned.plan();
    double[] result = new double[length];
    Transfer feed = planned.feed(Matrices.segments(operands));
    Transfer drain = planned.drain(MemorySegment.ofArray(result));
    Arrays.fill(result, Double.NaN);
    plan.run(feed, drain);
    double[] endToEnd = result.clone();
    Arrays.fill(result, Double.NaN);
    plan.load(feed);
    plan.run();
    plan.run();
    plan.read(drain);
    assertThat(result).isEqualTo(endToEnd);
    return result;
  }
}
