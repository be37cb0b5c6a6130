package dev.redblue.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The commands schedule and generate, on the paper's figure 1 unless said otherwise. */
class ScheduleCommandTest {
  private Path graph;
  private Path strategy;

  @BeforeEach
  void generateTheTree(@TempDir Path folder) {
    graph = folder.resolve("graph.hdag");
    strategy = folder.resolve("strategy.mpp");
    Invocation.of("generate tree --json --out", graph).json();
  }

  private JsonObject schedule(String options) {
    return Invocation.of("schedule", graph, options + " --json --out", strategy).json();
  }

  private JsonObject check() {
    return Invocation.of("check", graph, strategy, "--json").json();
  }

  static Stream<String> families() {
    return GenerateCommand.FAMILIES.lines().map(line -> line.strip().split(" ", -1)[0]);
  }

  @ParameterizedTest
  @MethodSource("families")
  void checkAgreesWithScheduleOnEveryFamily(String family) {
    JsonObject made = Invocation.of("generate " + family + " --shuffle --json --out", graph).json();
    JsonObject found =
        schedule("-k 2 -g 1.5 -L 2 --sources load --steps 2000 -r " + made.get("leastMemory"));
    JsonObject checked = check();
    for (String key : new String[] {"nodes", "cost", "lowerBound", "gap", "supersteps"}) {
      assertThat(checked.get(key)).as(key).isNotNull().isEqualTo(found.get(key));
    }
  }

  @Test
  void aReductionNamesItsMachineAndItsOptimum() throws IOException {
    // Each least cover of the complete graph on four vertices has three.
    Path edges =
        Files.writeString(graph.resolveSibling("k4.txt"), "1 2\n1 3\n1 4\n2 3\n2 4\n3 4\n");
    JsonObject made =
        Invocation.of("generate vertex-cover --shuffle --json --from", edges, "--out", graph)
            .json();

    assertThat(made.get("r").getAsInt()).isEqualTo(6 + 4 + 2);
    assertThat(made.get("optimum").getAsInt()).isEqualTo(4 * 85 + (6 * 6 + 3) * 2 + 2 * 2 * 6 * 3);
    assertThat(schedule("-k 1 -r 12 -g 2 --steps 2000").get("cost")).isEqualTo(made.get("optimum"));
  }

  @Test
  void onlyAProofIsCalledOptimal() {
    assertThat(schedule("-k 1 -r 3 -g 1 --steps 5000").get("optimal").getAsBoolean()).isFalse();
    JsonObject proved = schedule("-k 1 -r 3 -g 1 --scheduler exact");
    assertThat(proved.get("optimal").getAsBoolean()).isTrue();
    assertThat(proved.get("lowerBound").getAsDouble()).isEqualTo(21);
  }

  @Test
  void improvesAFileInPlaceUnderItsOwnMachine() throws IOException {
    double before =
        schedule("-k 2 -r 4 -g 3 --sending direct --scheduler baseline").get("cost").getAsDouble();
    JsonObject after =
        Invocation.of(
                "schedule", graph, "--steps 5000 --json --improve", strategy, "--out", strategy)
            .json();
    assertThat(after.get("cost").getAsDouble()).isLessThan(before / 2);
    assertThat(Files.readString(strategy)).contains("processors 2", "sending direct");
    assertThat(check().get("cost")).isEqualTo(after.get("cost"));
  }

  @Test
  void aChainOfAMillionNodesPassesThrough() {
    Invocation.of("generate chain --length 1000000 --json --out", graph).json();
    assertThat(schedule("-k 2 -r 2 -g 1").get("optimal").getAsBoolean()).isTrue();
    assertThat(check().get("cost").getAsDouble()).isEqualTo(1_000_000);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          -k 2 -r 2 -g 1                  | need 3, the least r that works
          -k 2 -g 1                       | -r is missing
          -k 0 -r 3 -g 1                  | k must be from 1
          -k 2 -r 3 -g NaN                | g must be from 0
          -k 2 -r 3 -g 1 --steps -1       | must not be negative
          -k 2 -r 3 -g 1 --scheduler best | no scheduler 'best'
          -k 1 -r 3 -g 1 --steps 99 --slow-memory 0 | the least is
          """)
  void scheduleRefusesWhatItCannotUse(String options, String message) {
    Invocation.of("schedule", graph, options).fails(2, message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ladder                 | there is no family 'ladder'
          chain --size 3         | chain takes no --size
          pyramid --size 0       | --size must be at least 1
          butterfly --size 12    | a power of two
          matmul --size 100000   | the limits are
          vertex-cover --size 7  | an even number of vertices
          vertex-cover --own 3   | at least 4
          clique --clique 5      | 5 vertices and 7 edges
          clique --size 900000   | at most 1000 vertices
          io-rises -g 2000000000 | the limits are
          chain --from edges.txt | chain takes no --from
          """)
  void generateRefusesWhatItCannotUse(String options, String message) {
    Invocation.of("generate " + options + " --out", graph).fails(2, message);
  }
}
