package dev.redblue.kernels.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.redblue.kernels.support.Workload;
import dev.redblue.kernels.support.Workloads;
import dev.redblue.scheduler.InputException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(120)
class OneCallTest {
  private static double[] filled(int length, double value) {
    double[] values = new double[length];
    Arrays.fill(values, value);
    return values;
  }

  @Test
  void manyThreadsGetTheirOwnResultsAndIdleCachesGo() throws Exception {
    OneCall calls = new OneCall(Duration.ofMillis(5));
    List<Future<?>> parts = new ArrayList<>();
    try (ExecutorService threads = Executors.newFixedThreadPool(6)) {
      for (int thread = 1; thread <= 6; thread++) {
        int factor = thread;
        parts.add(threads.submit(() -> multiplyOften(calls, factor)));
      }
    }
    for (Future<?> part : parts) {
      part.get();
    }
    while (calls.caches() > 0) {
      Thread.sleep(5);
    }
    multiplyOften(calls, 7);
  }

  private static void multiplyOften(OneCall calls, int factor) {
    for (int call = 0; call < 100; call++) {
      int n = 2 + call % 5;
      double[] product =
          calls.run(Workloads.product(n, n, n), filled(n * n, factor), filled(n * n, call));
      assertThat(product).containsExactly(filled(n * n, (double) n * factor * call));
    }
  }

  @Test
  void aCacheKeepsOnePlanForEachWorkloadUpToItsBound() {
    try (PlanCache cache = new PlanCache()) {
      for (int call = 0; call < 3; call++) {
        assertThat(cache.run(diagonal(2), new double[] {8})).containsExactly(4);
        assertThat(cache.run(diagonal(4), new double[] {8})).containsExactly(2);
      }
      assertThat(cache.size()).isEqualTo(2);
      for (int n = 1; n <= PlanCache.MOST_PLANS + 3; n++) {
        assertThat(cache.run(diagonal(n), new double[] {n})).containsExactly(1);
      }
      assertThat(cache.size()).isEqualTo(PlanCache.MOST_PLANS);
    }
  }

  private static Workload diagonal(double entry) {
    return Workloads.trisolve(1, new int[1], new int[1], new double[] {entry}, 0, 1);
  }

  @Test
  void aPlanOutlivesBadData() {
    try (PlanCache cache = new PlanCache()) {
      for (int call = 0; call < 20; call++) {
        assertThatThrownBy(() -> cache.run(Workloads.cholesky(1), new double[] {-1}))
            .isInstanceOf(InputException.class)
            .hasMessageContaining("not positive definite");
        assertThatThrownBy(() -> cache.run(Workloads.cholesky(1), new double[2]))
            .hasMessageContaining("must have 1 elements, not 2");
        assertThat(cache.run(Workloads.cholesky(1), new double[] {9})).containsExactly(3);
      }
    }
  }
}
