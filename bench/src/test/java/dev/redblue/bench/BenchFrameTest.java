package dev.redblue.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.redblue.kernels.support.Verdict;
import dev.redblue.kernels.support.Workload;
import dev.redblue.kernels.support.WorkloadPlan;
import dev.redblue.kernels.support.Workloads;
import dev.redblue.runtime.PlanOptions;
import dev.redblue.runtime.RedBlue;
import dev.redblue.runtime.Transfer;
import dev.redblue.scheduler.InputException;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;

class BenchFrameTest {
  private static final String OURS = Planned.END_TO_END;

  @Test
  void theFastestSettingOfAPeerCounts() {
    Outcome outcome =
        outcome(
            Map.of(
                "ours", new double[] {1, 2, 4},
                "slow", new double[] {9, 9, 9},
                "quick", new double[] {3, 3, 3}));
    assertThat(outcome.ratios(new Row.Target("ours", List.of("slow", "quick", "absent"), 1)))
        .containsExactly(0.75, 1.5, 3);
  }

  @Test
  void theTableHasGeometricMeansAndOwnsUpToMisses() {
    RatioTable table = new RatioTable();
    table.add(
        ProductRow.widest(),
        List.of(
            outcome(Map.of(OURS, new double[] {8}, OpenBlas.NAME, new double[] {1})),
            outcome(Map.of(OURS, new double[] {1}, OpenBlas.NAME, new double[] {2}))));
    table.add(ProductRow.avx2(), List.of());
    assertThat(table.markdown())
        .contains(OURS + " | OpenBLAS | 0.50x | 1.10x, missed |", "2.00x (2.00 to 2.00)")
        .contains(OURS + " | OpenBLAS | not measured | 0.95x |");
  }

  @Test
  void resultsThatDifferFailTheMatch() {
    MemorySegment ours = MemorySegment.ofArray(new double[] {1, 2});
    Match.requireAgreement("both", ours, MemorySegment.ofArray(new double[] {1, 2 + 1e-13}), 1e-12);
    for (double wrong : new double[] {2 + 1e-9, Double.NaN}) {
      MemorySegment theirs = MemorySegment.ofArray(new double[] {1, wrong});
      assertThatThrownBy(() -> Match.requireAgreement("both", ours, theirs, 1e-12))
          .hasMessageContaining("differ");
    }
  }

  @Test
  void anUnknownRowIsRefusedWithTheKnownOnes() {
    assertThatThrownBy(() -> Rows.named("gemm"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("matmul, cholesky");
  }

  @Test
  void theFuturesGiveTheRightResultRunAfterRun() {
    Workload workload = Workloads.cholesky(61);
    List<MemorySegment> operands = List.of(MemorySegment.ofArray(new double[61 * 61]));
    workload.randomize(1, operands);
    PlanOptions options = PlanOptions.defaults().withShades(2).withCosts(1, 0);
    WorkloadPlan planned;
    try (RedBlue runtime = RedBlue.open()) {
      planned = Workloads.likeliest(runtime, workload, options, OptionalInt.of(12));
    }
    Transfer feed = planned.feed(operands);
    MemorySegment result = MemorySegment.ofArray(new double[61 * 61]);
    try (FutureGraph futures = new FutureGraph(planned.plan().taskGraph())) {
      futures.load(feed);
      futures.run();
      futures.restore(feed);
      futures.run();
      futures.read(planned.drain(result));
    }
    assertThat(workload.verify(operands, result)).isEqualTo(Verdict.RIGHT);
  }

  private static Outcome outcome(Map<String, double[]> rounds) {
    return new Outcome(Row.Case.of(1), rounds, Map.of(), 0, List.of(), Map.of());
  }
}
