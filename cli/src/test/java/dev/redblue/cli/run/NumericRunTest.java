package dev.redblue.cli.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.redblue.cli.Invocation;
import dev.redblue.cli.Subcommand;
import dev.redblue.cli.data.CsvOptions;
import dev.redblue.cli.data.DataFiles;
import dev.redblue.cli.data.Storage;
import java.io.IOException;
import java.lang.foreign.ValueLayout;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NumericRunTest {
  @TempDir Path folder;

  private Path table(String name, String rows) throws IOException {
    return Files.writeString(folder.resolve(name), rows.replace('/', '\n'));
  }

  private static double[] read(Path file) {
    return DataFiles.read(file, Storage.heap(), new CsvOptions(), _ -> {})
        .values()
        .toArray(ValueLayout.JAVA_DOUBLE);
  }

  /** Through a store file, which also spares the tests the warm-up. */
  private Invocation once(String command, String first, @Nullable String second, Path out)
      throws IOException {
    Path store = folder.resolve("store");
    Path a = table("a.csv", first);
    String option = second == null ? "--seed" : "--b";
    Object value = second == null ? "0" : table("b.csv", second);
    return Invocation.run(command, a, option, value, "-k 1 --store-file", store, "--out", out);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          matmul --a   | 1,2/3,4/5,6       | 1,0,2/0,1,3 | 1 2 8 3 4 18 5 6 28
          cholesky --a | 4,2/2,10          |             | 2 0 1 3
          trisolve --a | 2,0/1,4           | 2,4/5,10    | 1 2 1 2
          fft --in     | 1/2/3/4           |             | 10 0 -2 2 -2 0 -2 -2
          fft --inverse --2d --in | 4,8/12,16 |          | 10 0 -2 0 -4 0 0 0
          stencil --steps 1 --in | 0,1,0/2,9,3/0,6,0 |   | 0 1 0 2 3 3 0 6 0
          """)
  void computesFromFileToFile(String command, String first, String second, String expected)
      throws IOException {
    Path out = folder.resolve("out.npy");
    once(command, first, second, out).verified();
    assertThat(read(out))
        .containsExactly(
            Arrays.stream(expected.split(" ")).mapToDouble(Double::parseDouble).toArray(),
            within(1e-12));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          matmul --a             | 1/1e200                     | 1e200 | row 2, column 1
          trisolve --a           | 1,0/0,1e-200                | 1/1e200 | row 2, column 1
          fft --in               | 1e308/1e308                 |       | row 1, column 1
          stencil --steps 1 --in | 0,0,0/1e308,0,1e308/0,0,0   |       | row 2, column 2
          """)
  void anOverflowFailsTheRunAndIsNeitherRightNorWrong(
      String command, String first, String second, String place) throws IOException {
    Path out = table("out.csv", "old");
    Invocation run = once(command, first, second, out);
    run.fails(Subcommand.FAILED, "the result overflows in " + place);
    JsonObject summary = JsonParser.parseString(run.out()).getAsJsonObject();
    assertThat(summary.get("verified").isJsonNull()).isTrue();
    assertThat(summary.get("verdict").getAsString()).isEqualTo("overflow");
    assertThat(summary.get("verdictReason").getAsString()).contains(place);
    assertThat(out).hasContent("old");
  }

  @Test
  void aResultTooSmallToCheckIsWrittenButNotCalledRight() throws IOException {
    Path out = folder.resolve("out.npy");
    Invocation run = once("fft --in", "1e-323/0", null, out);
    assertThat(run.json().get("verified").isJsonNull()).isTrue();
    assertThat(run.json().get("verdict").getAsString()).isEqualTo("underflow");
    assertThat(run.err()).contains("underflows");
    assertThat(read(out)).containsExactly(0x1p-1073, 0, 0x1p-1073, 0);
  }

  @Test
  void aTransformIsFiniteThoughItsPlainSumsAreNot() throws IOException {
    Path out = folder.resolve("out.npy");
    once("fft --inverse --in", "1e308/1e308", null, out).verified();
    assertThat(read(out)).containsExactly(new double[] {1e308, 0, 0, 0}, within(1e295));
  }

  @Test
  void aRunHasThePromisedKeys() {
    JsonObject run = Invocation.run("matmul --size 17x9x33 -k 2 --repeat 3 --no-pin").verified();
    assertThat(
            Stream.of(
                "cost",
                "g",
                "paperSeconds",
                "predictedSeconds",
                "measuredSeconds",
                "endToEndSeconds"))
        .allMatch(key -> run.get(key).getAsDouble() > 0);
    assertThat(run.get("repeats").getAsInt()).isEqualTo(3);
    assertThat(run.get("pinned").getAsBoolean()).isFalse();
    assertThat(run.get("store").getAsString()).isEqualTo("chronicle");
  }

  @Test
  void aDryRunPredictsAndWritesNothing() {
    JsonObject plan =
        Invocation.run("matmul --size 17x9x33 -k 2 --dry-run --out", folder.resolve("c.npy"))
            .json();
    assertThat(plan.get("predictedSeconds").getAsDouble()).isPositive();
    assertThat(plan.get("measuredSeconds").isJsonNull()).isTrue();
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void tooLittleMemoryIsRefusedWithTheLeastThatWorks() {
    Invocation.run("matmul --size 64 --fast-memory 64").fails(Subcommand.UNUSABLE, "least");
  }

  @Test
  void aFailedRunLeavesAnExistingFileAsItWas() throws IOException {
    Path out = table("out.csv", "old");
    Invocation.run("cholesky -k 1 --a", table("a.csv", "1,2/2,1"), "--out", out)
        .fails(Subcommand.UNUSABLE, "not positive definite");
    assertThat(out).hasContent("old");
  }

  @Test
  void resumingGivesTheSameResultAndRefusesAnotherRun() {
    Path store = folder.resolve("store");
    Path first = folder.resolve("first.npy");
    Path second = folder.resolve("second.npy");
    String product = "matmul --size 17x9x33 -k 2 --store-file";
    Invocation.run(product, store, "--checkpoint --out", first).verified();
    Invocation.run(product, store, "--resume --out", second).verified();
    assertThat(second).hasSameBinaryContentAs(first);
    Invocation.run(product, store, "--resume --seed 1").fails(Subcommand.UNUSABLE, "inputs");
  }
}
