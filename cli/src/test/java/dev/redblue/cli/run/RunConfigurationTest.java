package dev.redblue.cli.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.redblue.cli.Invocation;
import dev.redblue.cli.Samples;
import dev.redblue.cli.Subcommand;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class RunConfigurationTest {
  @TempDir Path folder;

  static List<Path> examples() throws IOException {
    try (Stream<Path> files = Files.list(Samples.ROOT.resolve("config"))) {
      return files.filter(file -> file.toString().endsWith(".toml")).sorted().toList();
    }
  }

  private Path config(String lines) throws IOException {
    return Files.writeString(folder.resolve("run.toml"), lines.replace(';', '\n'));
  }

  @ParameterizedTest
  @MethodSource("examples")
  void theExamplesRun(Path example) {
    String smaller = example.endsWith("graph.toml") ? "--work-scale 10" : "--size 16";
    Invocation.run("--config", example, smaller, "--repeat 1").verified();
  }

  @Test
  void flagsOverrideTheFileAndPathsStartAtIt() throws IOException {
    Path file = config("workload = 'matmul';size = 8;k = 1;Fast_Memory = '1MiB';out = 'c.npy'");
    assertThat(RunConfiguration.expand("run", "--config=" + file, "-k", "2", "--a", "a.npy"))
        .containsExactly(
            "run",
            "matmul",
            "--fast-memory=1MiB",
            "--out=" + folder.resolve("c.npy"),
            "-k",
            "2",
            "--a",
            "a.npy");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          workload = 'fft';fast-memroy = 1 | 2 | unknown key 'fast-memroy'; the nearest is 'fast-memory'
          workload = 'ftt' | 1 | unknown workload 'ftt'; the nearest is 'fft'
          size = 8 | 1 | it names no workload
          workload = 'fft';k = 'two' | 2 | Invalid value for option
          workload = 'fft';size = [8] | 2 | size must be a string
          workload = 'fft';version = 2 | 2 | this version is newer
          workload = 'fft';size = | 2 | Unexpected
          """)
  void aMistakeIsRefusedWithItsLine(String lines, int line, String cause) throws IOException {
    Invocation.run("--config", config(lines))
        .fails(Subcommand.UNUSABLE, "run.toml, line " + line + ": " + cause);
  }
}
