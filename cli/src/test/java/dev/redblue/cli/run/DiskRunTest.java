package dev.redblue.cli.run;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import dev.redblue.cli.Invocation;
import dev.redblue.cli.Subcommand;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DiskRunTest {
  @TempDir Path folder;

  private Invocation onDisk(String command, Object... more) {
    Object[] parts = new Object[more.length + 2];
    parts[0] = command + " -k 2 --store-file";
    parts[1] = folder.resolve("store");
    System.arraycopy(more, 0, parts, 2, more.length);
    return Invocation.run(parts);
  }

  @ParameterizedTest
  @ValueSource(strings = {"cholesky --size 600 --tile 48", "fft --size 2^16"})
  void runsInLessMemoryThanItsData(String workload) {
    JsonObject run = onDisk(workload, "--memory 1MiB --out", folder.resolve("out.npy")).verified();
    assertThat(run.get("store").getAsString()).isEqualTo("disk");
    assertThat(2 * run.get("fastMemoryPeakBytes").getAsLong()).isLessThan(1 << 20);
    assertThat(run.get("diskReadBytes").getAsLong()).isGreaterThan(1 << 20);
    assertThat(run.get("diskWrittenBytes").getAsLong()).isGreaterThan(1 << 20);
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("store", "out.npy");
  }

  @Test
  void narrowPanelsGoThroughTheStore() {
    JsonObject run = onDisk("trisolve --size 2000 --rhs 512 --memory 4MiB").verified();
    assertThat(run.get("diskWrittenBytes").getAsLong()).isLessThan(5L * 2000 * 512 * Double.BYTES);
  }

  @Test
  void floatsGoFromAFileToThatSameFile() throws IOException {
    Path file = folder.resolve("x.npy");
    Path expected = folder.resolve("expected.npy");
    Invocation.run("expr y=x+x --random x=33x70:float32 -k 1 --repeat 1 --out", expected)
        .verified();
    onDisk("expr y=x --random x=33x70:float32", "--out", file).verified();
    onDisk("expr y=x+x", "--in", Path.of("x=" + file), "--out", file).verified();
    assertThat(Files.readAllBytes(file)).isEqualTo(Files.readAllBytes(expected));
  }

  @Test
  void failedRunLeavesTheOutputAsItWas() throws IOException {
    Path out = Files.writeString(folder.resolve("out.npy"), "a year's results");
    Path matrix = Files.writeString(folder.resolve("a.csv"), "1,2\n2,1\n");

    onDisk("cholesky", "--a", matrix, "--out", out).fails(Subcommand.UNUSABLE, "positive definite");
    Files.writeString(matrix, "4,2\n1,4\n");
    onDisk("cholesky", "--a", matrix, "--out", out).fails(Subcommand.UNUSABLE, "not symmetric");
    assertThat(out).hasContent("a year's results");
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("store", "out.npy", "a.csv");
  }

  @ParameterizedTest
  @CsvSource({
    "20 --memory 1KiB, which needs",
    "400 --memory 1MiB --fast-memory 64MiB, which needs",
    "20 --memory 1MiB --store chronicle, cannot keep to --memory"
  })
  void whatCannotFitIsRefusedFirst(String options, String words) {
    onDisk("matmul --size " + options).fails(Subcommand.UNUSABLE, words);
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void chronicleMapStillTakesAFile() {
    JsonObject run = onDisk("matmul --size 17x9x33 --store chronicle").verified();
    assertThat(run.get("store").getAsString()).isEqualTo("chronicle");
    assertThat(run.has("diskReadBytes")).isFalse();
  }

  @Test
  void timeLeftGoesFromThePredictionToThePace() {
    assertThat(RunProgress.status(100, 0, 0, 0)).endsWith("0% done, about 100 s left");
    assertThat(RunProgress.status(100, 5990, 0, 0.5)).endsWith("50% done, about 83 min left");
  }
}
