package dev.redblue.cli.run;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.gson.JsonObject;
import dev.redblue.cli.Invocation;
import dev.redblue.cli.Samples;
import dev.redblue.cli.Subcommand;
import dev.redblue.kernels.support.Verdict;
import dev.redblue.runtime.Plan;
import dev.redblue.runtime.PlanOptions;
import dev.redblue.runtime.RedBlue;
import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.Machine;
import dev.redblue.scheduler.Move;
import dev.redblue.scheduler.Problem;
import dev.redblue.scheduler.Rules;
import dev.redblue.scheduler.Schedulers;
import dev.redblue.scheduler.Strategy;
import dev.redblue.scheduler.io.GraphFiles;
import dev.redblue.scheduler.io.StrategyFiles;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GraphRunTest {
  /** Its nodes are not in topological order, and it has an isolated one and one of no work. */
  private static final String GRAPH =
      "digraph { end [mem_weight=3]; alone; idle [work_weight=0]; a [mem_weight=2];"
          + " {a b} -> {idle c} -> end; b -> side }";

  @TempDir Path folder;

  /** One run's inputs and result. It needs no prediction, so nothing is timed. */
  private record Run(GraphWorkload workload, List<MemorySegment> operands, MemorySegment result) {
    static Run of(Graph graph, Strategy strategy) {
      boolean loaded = strategy.rules().sources() == Rules.Sources.LOAD;
      GraphWorkload workload = new GraphWorkload("test", graph, 3, 5, loaded);
      Run run =
          new Run(
              workload,
              List.of(doubles(workload.operandLengths().getFirst())),
              doubles(workload.resultLength()));
      workload.randomize(1, run.operands);
      GraphTiling tiling = new GraphTiling(workload);
      PlanOptions options = PlanOptions.defaults().withStrategy(tiling.translate(strategy));
      try (RedBlue runtime = RedBlue.open();
          Plan plan = runtime.plan(tiling.graph(), options)) {
        plan.run(tiling.feed(run.operands), tiling.drain(run.result));
      }
      return run;
    }

    static MemorySegment doubles(long length) {
      return MemorySegment.ofArray(new double[(int) length]);
    }

    boolean verifies() {
      return workload.verify(operands, result) == Verdict.RIGHT;
    }
  }

  private Path file(String text) throws IOException {
    return Files.writeString(folder.resolve("graph.dot"), text);
  }

  private static Strategy greedy(Graph graph, Rules rules) {
    Machine machine = new Machine(2, graph.leastMemory(), 1, 0);
    return Schedulers.greedy().schedule(new Problem(graph, machine, rules));
  }

  @Test
  void everyVariantOfTheGameEqualsSerialEvaluation() throws IOException {
    Graph graph = GraphFiles.read(file(GRAPH));
    for (Rules.Sources sources : Rules.Sources.values()) {
      for (Rules.Sinks sinks : Rules.Sinks.values()) {
        for (Rules.Sending sending : Rules.Sending.values()) {
          Rules rules = new Rules(sources, sinks, Rules.Recompute.ALLOWED, sending);
          assertThat(Run.of(graph, greedy(graph, rules)).verifies()).as("%s", rules).isTrue();
        }
      }
    }
  }

  @Test
  void aChangeInAnyInputOrOutputShows() throws IOException {
    Graph graph = GraphFiles.read(file(GRAPH));
    Run run = Run.of(graph, greedy(graph, Rules.WORKLOAD));
    for (MemorySegment values : List.of(run.operands.getFirst(), run.result)) {
      for (int i = 0; i < values.byteSize() / Double.BYTES; i++) {
        double value = values.getAtIndex(JAVA_DOUBLE, i);
        values.setAtIndex(JAVA_DOUBLE, i, Math.nextUp(value));
        assertThat(run.verifies()).isFalse();
        values.setAtIndex(JAVA_DOUBLE, i, value);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"exp_N10_K7_nzP0d25_k8", "instance_bicgstab_k4", "instance_pregel_k2"})
  void thePeersStrategiesVerify(String name) throws IOException {
    Path shared = Samples.ROOT.resolveSibling("shared");
    assumeTrue(Files.isDirectory(shared));
    Path file = shared.resolve("strategies/" + name + ".mpp");
    String comment =
        Files.readAllLines(file).stream()
            .filter(line -> line.contains("graphs/"))
            .findFirst()
            .orElseThrow();
    Graph graph =
        GraphFiles.read(shared.resolve(comment.replaceFirst(".*(graphs/\\S+\\w).*", "$1")));
    assertThat(Run.of(graph, StrategyFiles.read(file, graph)).verifies()).isTrue();
  }

  @Test
  void theWorkersMakeTheStrategysMoves() throws IOException {
    Path file = file(GRAPH);
    Graph graph = GraphFiles.read(file);
    Strategy strategy = greedy(graph, Rules.WORKLOAD);
    Path moves = folder.resolve("moves.mpp");
    StrategyFiles.write(moves, graph, strategy);
    JsonObject run = Invocation.run("graph", file, "--strategy", moves, "--repeat 1").verified();
    assertThat(run.get("loads").getAsInt()).isEqualTo(strategy.count(Move.LOAD));
    assertThat(run.get("saves").getAsInt()).isEqualTo(strategy.count(Move.SAVE));
  }

  @ParameterizedTest
  @ValueSource(strings = {"digraph {}", "digraph { a [work_weight=0, mem_weight=0] }"})
  void theSmallestGraphsRun(String text) throws IOException {
    Invocation.run("graph -k 1 --repeat 1", file(text)).verified();
  }

  @Test
  void tooSmallAnRIsRefusedInTheGraphsUnits() throws IOException {
    Invocation.run("graph -r 4", file(GRAPH)).fails(Subcommand.UNUSABLE, "need 5, the least");
  }
}
