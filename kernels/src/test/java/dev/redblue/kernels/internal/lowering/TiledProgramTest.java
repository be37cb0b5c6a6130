package dev.redblue.kernels.internal.lowering;

import static org.assertj.core.api.Assertions.assertThat;

import dev.redblue.array.Shape;
import dev.redblue.kernels.internal.BuiltInWorkload;
import dev.redblue.kernels.internal.term.Term;
import dev.redblue.kernels.internal.term.Terms;
import dev.redblue.kernels.support.Workload;
import dev.redblue.kernels.support.Workloads;
import dev.redblue.runtime.Plan;
import dev.redblue.runtime.PlanOptions;
import dev.redblue.runtime.RedBlue;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.OptionalLong;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class TiledProgramTest {
  static List<Workload> workloads() {
    return List.of(
        Workloads.product(49, 97, 73),
        Workloads.cholesky(101),
        Workloads.fft(1, 2048, false),
        Workloads.fft(32, 33, true),
        Workloads.stencil(67, 71, 19),
        Workloads.randomTrisolve(101, 5, 1, 3));
  }

  @ParameterizedTest
  @MethodSource("workloads")
  void hintsGiveAValidStrategyInTheLeastMemory(BuiltInWorkload workload) {
    Terms terms = new Terms();
    List<Term> operands = new ArrayList<>();
    for (Shape shape : workload.operandShapes()) {
      operands.add(terms.input("x" + operands.size(), workload.type(), shape));
    }
    Program program =
        new Program(operands, List.of(workload.result(terms, operands)), new LinkedHashMap<>());
    Request request =
        new Request(3, 1 << 20, OptionalLong.empty(), OptionalInt.of(24), 0, OptionalLong.empty());
    try (RedBlue runtime = RedBlue.open()) {
      for (TiledProgram tiled : new Tilings(new Analysis(program, Map.of()), "").of(request, 3)) {
        long least = tiled.graph.leastFastMemory();
        assertThat(tiled.fastMemory()).isGreaterThanOrEqualTo(least);
        PlanOptions options = PlanOptions.defaults().withCosts(1, 0).withScheduler(tiled.hints);
        try (Plan plan = runtime.plan(tiled.graph, options.withShades(3).withFastMemory(least))) {
          assertThat(plan.fastMemoryPeak()).isLessThanOrEqualTo(least);
        }
      }
    }
  }
}
