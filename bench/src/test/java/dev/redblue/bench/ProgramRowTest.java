package dev.redblue.bench;

import static dev.redblue.array.ElementType.FLOAT64;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import dev.redblue.array.Array;
import dev.redblue.array.ArrayPlan;
import dev.redblue.array.Functions;
import dev.redblue.runtime.PlanOptions;
import dev.redblue.runtime.RedBlue;
import java.lang.foreign.Arena;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ProgramRowTest {
  private static final PlanOptions UNMEASURED = PlanOptions.defaults().withCosts(200, 300_000);

  static Stream<Computation> smallAndRagged() {
    return Stream.of(
        new Convolution(90),
        new SpectralStep(18),
        new Attention(53, 21),
        new Layers(29, 37),
        new Ridge(101, 19),
        new ElementwiseSum(2 * Chunks.LENGTH + 13));
  }

  @ParameterizedTest
  @MethodSource("smallAndRagged")
  void theProgramItsStepsAloneAndItsPeerAgree(Computation computation) {
    Steps steps = computation.steps();
    Values whole = steps.newResult();
    Values stepwise = steps.newResult();
    try (RedBlue runtime = RedBlue.open();
        ArrayPlan plan = steps.plan(runtime, UNMEASURED)) {
      plan.run(steps.arguments(whole));
      steps.runOneAtATime(runtime, UNMEASURED, stepwise);
    }
    whole.requireAgreement("one plan and many", stepwise.segment());
    try (Arena arena = Arena.ofShared()) {
      List<Computation.Peer> peers = computation.peers(new Match(), arena);
      assumeFalse(peers.isEmpty(), "the peer's library is not installed");
      for (Computation.Peer peer : peers) {
        peer.run().run();
        whole.requireAgreement(peer.name(), peer.result());
      }
    }
  }

  @Test
  void eachStepAloneMovesItsOperandsAndItsResultUnlessAllAreConstant() {
    int n = 4096;
    Steps steps = new Steps();
    Array x = steps.apply(Functions::exp, steps.input("x", Values.random(1, 1, FLOAT64, n)));
    Array c = steps.apply(Functions::exp, steps.constant(Values.random(2, 1, FLOAT64, n)));
    steps.apply(Array::plus, x, c);
    try (RedBlue runtime = RedBlue.open()) {
      assertThat(steps.runOneAtATime(runtime, UNMEASURED, steps.newResult()))
          .isEqualTo((2L + 3) * n * Double.BYTES);
    }
  }

  @Test
  void aMatchLeavesItsFiguresForTheReport(@TempDir Path folder) throws Exception {
    Match match = new Match();
    match.figure(ProgramRow.MOVED, () -> 1e10 + 1);
    match.finish(folder.resolve("summary"));
    assertThat(Match.read(folder.resolve("summary")).figures())
        .isEqualTo(Map.of(ProgramRow.MOVED, 1e10 + 1));
  }

  @Test
  void theTableHoldsTheFiguresAgainstTheirTargets() {
    Map<String, Double> figures =
        Map.of(
            ProgramRow.MOVED, 2048.0,
            ProgramRow.MOVED_ONE_AT_A_TIME, 8192.0,
            ProgramRow.PLANNING, 2.5,
            ProgramRow.SLOW_MEMORY, 41.0 * (1 << 20));
    RatioTable table = new RatioTable();
    table.add(
        Attention.row(),
        List.of(new Outcome(Row.Case.of(1), Map.of(), Map.of(), 0, List.of(), figures)));
    assertThat(table.markdown())
        .contains(
            "moves 2 KiB, against 8 KiB one step at a time",
            "planned in 2.5 s, target 3 s reached",
            "41 MiB of slow memory, target 40 MiB missed");
  }
}
