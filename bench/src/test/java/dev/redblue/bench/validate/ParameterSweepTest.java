package dev.redblue.bench.validate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.redblue.cli.Main;
import dev.redblue.runtime.Plan;
import dev.redblue.runtime.RedBlue;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ParameterSweepTest {
  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();

  /** With d = 3 and 10 links, after the first loads: d loads a link, none, or a save and a load. */
  @ParameterizedTest
  @CsvSource({"1, 1, 31", "1, 2, 7", "2, 1, 22"})
  void theZipperMovesWhatThePaperSaysAndTakesMeans(int shades, int memory, int moves) {
    Subject zipper = new Zipper(3, 10, 64).subject();
    Configuration configuration = Configuration.of("zipper-", shades).r(memory);
    double[] last = new double[1];
    try (RedBlue runtime = RedBlue.open()) {
      Plan plan = runtime.plan(zipper.graph(), configuration.options(zipper).withCosts(1, 0));
      assertThat(plan.cost().save() + plan.cost().load()).isEqualTo(moves);
      plan.run(
          (node, fast, offset) -> Arrays.fill(fast, offset, offset + 8, node),
          (_, fast, offset) -> last[0] = fast[offset + 7]);
    }
    double expected = 1;
    for (int link = 1; link < 10; link++) {
      expected = (expected + (link % 2 == 0 ? 0 + 1 + 2 : 3 + 4 + 5)) / 4;
    }
    assertThat(last[0]).isCloseTo(expected, within(1e-12));
  }

  @ParameterizedTest
  @CsvSource({"matmul-384", "fft-2^16"})
  void aWorkloadsGraphIsPlannedAgainForOtherShadesAndMemory(String graph) {
    Subject subject = new ParameterSweep(2).subject(graph);
    Configuration tight = Configuration.of(graph, 1).r(1);
    try (RedBlue runtime = RedBlue.open()) {
      Plan plan = runtime.plan(subject.graph(), tight.options(subject).withCosts(1, 0));
      plan.load(subject.feed());
      assertThat(plan.run().loads(0)).isPositive();
      assertThat(plan.fastMemoryPeak()).isLessThanOrEqualTo(subject.graph().leastFastMemory());
    }
  }

  @Test
  void namesSelectByTheirParts() {
    assertThat(validate("--list", "zipper/K1", "matmul-2048/relaxed")).isZero();
    List<String> names = out.toString().lines().toList();
    assertThat(names).hasSize(9).allMatch(name -> name.matches("zipper.*/k1/.*|matmul.*relaxed"));
    assertThat(validate("zipper", "zapper")).isEqualTo(2);
    assertThat(err.toString()).contains("no configuration matches", "zapper");
  }

  @Test
  void aSliceIsPredictedAndMeasuredUnderJmh(@TempDir Path folder) {
    String profile = folder.resolve("profile").toString();
    int status = validate("zipper-1k/k1/r2x", "--quick", "--json", "--profile", profile);
    assertThat(status).as(err.toString()).isZero();
    JsonObject sweep = JsonParser.parseString(out.toString()).getAsJsonObject();
    JsonObject row = sweep.getAsJsonArray("configurations").get(0).getAsJsonObject();
    assertThat(row.get("measuredSeconds").getAsDouble()).isPositive();
    assertThat(row.get("predictedSeconds").getAsDouble()).isPositive();
    // Both groups are loaded once and the last link is saved, which no strategy can avoid.
    assertThat(row.get("movedBytes").getAsLong())
        .isEqualTo(row.get("movedBytesBound").getAsLong())
        .isEqualTo((2 * ParameterSweep.ZIPPER_GROUP + 1) * 1024L);
  }

  @Test
  void aSeedGivesTheSameConfigurationsAndAnotherOthers() {
    List<String> lists =
        Stream.of("5", "5", "6")
            .map(
                seed -> {
                  out.getBuffer().setLength(0);
                  assertThat(validate("--list", "--seed", seed)).isZero();
                  return out.toString();
                })
            .toList();
    assertThat(lists.get(0))
        .isEqualTo(lists.get(1))
        .isNotEqualTo(lists.get(2))
        .hasLineCount(40)
        .contains("float32", "matmul");
  }

  @Test
  void aRandomConfigurationIsHeldAgainstItsRange(@TempDir Path folder) {
    assertThat(
            validate(
                "--seed",
                "3",
                "--count",
                "1",
                "--json",
                "--profile",
                folder.resolve("profile").toString()))
        .as(err.toString())
        .isZero();
    JsonObject found = JsonParser.parseString(out.toString()).getAsJsonObject();
    JsonObject row = found.getAsJsonArray("configurations").get(0).getAsJsonObject();
    double measured = row.get("endToEndSeconds").getAsDouble();
    boolean holds =
        row.get("predictedEndToEndLow").getAsDouble() <= measured
            && measured <= row.get("predictedEndToEndHigh").getAsDouble();
    assertThat(found.get("seed").getAsInt()).isEqualTo(3);
    assertThat(found.getAsJsonObject("endToEnd").get("rangeCoverage").getAsDouble())
        .isEqualTo(holds ? 1 : 0);
    assertThat(found.getAsJsonObject("endToEnd").get("medianError").getAsDouble())
        .isCloseTo(
            Math.abs(row.get("predictedEndToEndSeconds").getAsDouble() / measured - 1),
            within(1e-9));
  }

  private int validate(String... options) {
    String[] args = new String[options.length + 1];
    args[0] = "validate";
    System.arraycopy(options, 0, args, 1, options.length);
    return Main.execute(new PrintWriter(out), new PrintWriter(err), args);
  }
}
