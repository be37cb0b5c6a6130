package dev.redblue.kernels.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.redblue.kernels.internal.fft.FftWorkload;
import dev.redblue.kernels.internal.stencil.StencilWorkload;
import dev.redblue.kernels.internal.trisolve.LowerTriangle;
import dev.redblue.kernels.internal.trisolve.TrisolveWorkload;
import dev.redblue.kernels.support.Workload;
import dev.redblue.kernels.support.WorkloadPlan;
import dev.redblue.runtime.Plan;
import dev.redblue.runtime.PlanOptions;
import dev.redblue.runtime.RedBlue;
import dev.redblue.runtime.Settings;
import dev.redblue.runtime.Store;
import dev.redblue.runtime.Sync;
import dev.redblue.runtime.Transfer;
import dev.redblue.scheduler.Schedulers;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The FFT, the stencil and the triangular solve on the workers, in every way that they can run. */
class WorkloadRunsTest {
  private static final Map<Store, RedBlue> RUNTIMES = new EnumMap<>(Store.class);

  @BeforeAll
  static void open() {
    for (Store store : Store.values()) {
      RUNTIMES.put(store, RedBlue.open(Settings.defaults().withStore(store).withPinning(false)));
    }
  }

  @AfterAll
  static void close() {
    RUNTIMES.values().forEach(RedBlue::close);
  }

  static Stream<Arguments> awkwardSizes() {
    return Stream.of(
        run(new FftWorkload(1, 1, false), 2, 0, 0),
        run(new FftWorkload(1, 61, true), 2, 0, 0),
        run(new FftWorkload(1, 257, false), 3, 0, 8),
        run(new FftWorkload(1, 2048, true), 2, 12_000, 0),
        run(new FftWorkload(17, 33, false), 2, 0, 16),
        run(new FftWorkload(67, 9, true), 1, 0, 8),
        run(new StencilWorkload(1, 1, 2), 2, 0, 0),
        run(new StencilWorkload(17, 33, 5), 3, 0, 16),
        run(new StencilWorkload(67, 71, 9), 2, 24_000, 32),
        run(new TrisolveWorkload(LowerTriangle.random(1, 0, 1), 1), 2, 0, 0),
        run(new TrisolveWorkload(LowerTriangle.random(17, 3, 2), 2), 1, 0, 16),
        run(new TrisolveWorkload(LowerTriangle.random(101, 5, 3), 19), 3, 8_000, 10));
  }

  private static Arguments run(Workload workload, int shades, long fastMemory, int tile) {
    return Arguments.argumentSet(
        workload.describe(), workload, GuardedEvaluation.request(shades, fastMemory, tile));
  }

  @ParameterizedTest
  @MethodSource("awkwardSizes")
  void everyRunEqualsSerialEvaluation(Workload workload, Tiling.Request request) {
    double[] operand = GuardedEvaluation.operand(workload);
    for (Sync sync : Sync.values()) {
      for (RedBlue runtime : RUNTIMES.values()) {
        PlanOptions options = PlanOptions.defaults().withSync(sync);
        WorkloadPlan planned = request.plan(runtime, workload, options);
        Tiling tiling = new Tiling(planned.plan().taskGraph(), planned);
        double[] expected = GuardedEvaluation.result(workload, tiling, operand);
        assertThat(GuardedEvaluation.verifies(workload, operand, expected)).isTrue();
        try (Plan own = planned.plan()) {
          requireResult(own, tiling, operand, expected);
          if (request.fastMemory() > 0) {
            assertThat(own.fastMemoryPeak()).isLessThanOrEqualTo(request.fastMemory());
          }
        }
        long least = tiling.graph().leastFastMemory();
        options = options.withShades(request.shades()).withCosts(4, 10).withFastMemory(least);
        try (Plan greedy =
            runtime.plan(tiling.graph(), options.withScheduler(Schedulers.greedy()))) {
          requireResult(greedy, tiling, operand, expected);
          assertThat(greedy.fastMemoryPeak()).isLessThanOrEqualTo(least);
        }
      }
    }
  }

  private static void requireResult(Plan plan, Tiling tiling, double[] operand, double[] expected) {
    double[] result = new double[expected.length];
    Transfer feed = tiling.feed(List.of(MemorySegment.ofArray(operand)));
    Transfer drain = tiling.drain(MemorySegment.ofArray(result));
    plan.run(feed, drain);
    assertThat(result).as("end to end").isEqualTo(expected);
    Arrays.fill(result, Double.NaN);
    plan.load(feed);
    plan.run();
    plan.run();
    plan.read(drain);
    assertThat(result).as("a second run from slow memory").isEqualTo(expected);
  }
}
