package dev.redblue.cli.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.redblue.cli.data.CsvOptions;
import dev.redblue.cli.data.Data;
import dev.redblue.cli.data.DataFiles;
import dev.redblue.cli.data.Storage;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Plans on real processes equal serial evaluation. */
class ClusterTest {
  private static final String CASES_PROPERTY = "redblue.cluster.cases";
  private static final int CASES = Integer.getInteger(CASES_PROPERTY, 12);
  private static final String MAIN = "dev.redblue.cli.Main";

  @TempDir Path folder;

  /** The short form gives each launcher to one of the two soaks, and the long one to both. */
  private static Stream<Arguments> jobs(int soak) {
    return Stream.of(Launcher.values())
        .filter(
            launcher ->
                System.getProperty(CASES_PROPERTY) != null || launcher.ordinal() % 2 == soak)
        .map(launcher -> Arguments.of(launcher, 2 + (launcher.ordinal() + 1 + soak) % 3));
  }

  static Stream<Arguments> graphJobs() {
    return jobs(0);
  }

  static Stream<Arguments> programJobs() {
    return jobs(1);
  }

  @ParameterizedTest
  @MethodSource("graphJobs")
  void randomGraphs(Launcher launcher, int processes) throws Exception {
    String output =
        launcher
            .start(processes, folder, "dev.redblue.runtime.ClusterRuns", "soak", "" + CASES)
            .succeed();
    assertThat(output.split("passed", -1)).hasSize(processes + 1);
  }

  @ParameterizedTest
  @MethodSource("programJobs")
  void randomPrograms(Launcher launcher, int processes) throws Exception {
    String output =
        launcher
            .start(
                processes,
                folder,
                "-Dredblue.test.cluster=true",
                "dev.redblue.array.RandomRuns",
                "" + 1000 * launcher.ordinal(),
                "" + CASES / 4,
                "30",
                ".")
            .succeed();
    assertThat(output.split("(?<!\\d)0 faults", -1)).as(output).hasSize(processes + 1);
  }

  @Test
  void commandWritesOneFileFromAllProcessesAndPrintsOnce() throws Exception {
    int n = 200;
    double[] entries = IntStream.range(0, n * n).mapToDouble(i -> i % 17).toArray();
    Data a = new Data(dev.redblue.cli.data.Shape.matrix(n, n), MemorySegment.ofArray(entries));
    DataFiles.write(folder.resolve("a.npy"), a);
    String command =
        MAIN
            + " run matmul --a a.npy --b a.npy --out c.npy --cluster -k 1 --tile 48 --repeat 1"
            + " --json --trace t.json";
    String output = Launcher.OPEN_MPI_TCP.start(2, folder, command.split(" ", -1)).succeed();
    JsonObject result =
        JsonParser.parseString(output.substring(output.indexOf('{'))).getAsJsonObject();
    assertThat(result.get("processes").getAsInt()).isEqualTo(2);
    assertThat(result.get("networkBytes").getAsLong()).isPositive();
    assertThat(result.get("slowMemoryPeakBytes").getAsLong()).isLessThan(2L * n * n * Double.BYTES);
    Data c = DataFiles.read(folder.resolve("c.npy"), Storage.heap(), new CsvOptions(), _ -> {});
    for (int i = 0; i < n * n; i++) {
      int at = i;
      assertThat(c.get(i))
          .isEqualTo(
              IntStream.range(0, n)
                  .mapToDouble(j -> a.get(at / n * n + j) * a.get(j * n + at % n))
                  .sum());
    }
    assertThat(folder.resolve("t.json")).content().contains("shade 1 of process 1");
    assertThat(folder).isDirectoryNotContaining("glob:**.part");
  }

  @Test
  void withoutMpiItSaysWhatToInstall() throws Exception {
    ProcessBuilder builder =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path"),
                MAIN,
                "run",
                "fft",
                "--size",
                "8",
                "--cluster")
            .redirectErrorStream(true);
    builder.environment().put("REDBLUE_MPI_LIBRARY", "libabsent.so");
    Process process = builder.start();
    assertThat(new String(process.getInputStream().readAllBytes(), UTF_8))
        .contains("apt install openmpi-bin");
    assertThat(process.waitFor()).isEqualTo(2);
  }
}
