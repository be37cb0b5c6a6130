package dev.redblue.cli.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.redblue.cli.Invocation;
import dev.redblue.cli.Samples;
import dev.redblue.cli.Subcommand;
import dev.redblue.cli.data.CsvOptions;
import dev.redblue.cli.data.DataFiles;
import dev.redblue.cli.data.NumPyBytes;
import dev.redblue.cli.data.Storage;
import java.io.IOException;
import java.lang.foreign.ValueLayout;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs whose operands come in the forms that other programs save. A tilde ends a line. */
class OperandFilesTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"csr", "csc-stored", "coo-repeated", "one-stored"})
  void solvesWithAnArchive(String name) throws IOException {
    run("trisolve --a", Samples.of("npz/" + name + ".npz"), "--b", file("b", "2~7~15~29"));
    assertResult(1, 2, 3, 4);
  }

  @Test
  void aTrianglesFormatIsToldByItsContent() throws IOException {
    run("trisolve --a", file("l.txt", "\"p\" \"q\"~\"1\" 2 0~\"2\" 1 4"), "--b", file("b", "2~9"));
    assertResult(1, 2);
    Path symmetric = file("l.csv", "%%MatrixMarket matrix array real symmetric~2 2~2~1~4");
    assertThat(run("trisolve --a", symmetric, "--b", file("b", "4~6")).err())
        .contains("only the lower triangle counts");
    assertResult(2, 1);
  }

  @Test
  void eachOperandMayNameItsPart() throws IOException {
    Path table = file("b.csv", "id,x,y~u,9,1~v,9,0~w,9,2");
    run("matmul --a", Samples.of("npz/several.npz:a"), "--b", Path.of(table + ":y"));
    assertResult(7, -8);
  }

  @ParameterizedTest
  @ValueSource(strings = {"'volts'", "2", "['volts']", "[2]"})
  void aConfigurationPicksColumns(String columns) throws IOException {
    file("in.csv", "seconds,volts~0.5,3~1.0,1");
    run("--config", file("run.toml", "workload = 'fft'~in = 'in.csv'~columns = " + columns));
    assertResult(4, 0, 2, 0);
  }

  @Test
  void aFlagReplacesTheConfigurationsColumns() throws IOException {
    Path config = file("run.toml", "workload = 'fft'~columns = ['a b', 3]");
    assertThat(RunConfiguration.expand("run", "--config=" + config))
        .containsExactly("run", "fft", "--columns=a b,3");
    assertThat(RunConfiguration.expand("run", "--config=" + config, "--columns=c"))
        .containsExactly("run", "fft", "--columns=c");
  }

  @Test
  void columnsAreOfferedWhereTheyHelpAndRefusedElsewhere() throws IOException {
    Invocation.run("fft --in", file("in.csv", "t,v~0.5,3~1.0,1"))
        .fails(Subcommand.UNUSABLE, "--columns");
    Invocation.run("fft --columns 1 --in", Samples.of("npy/f8.npy"))
        .fails(Subcommand.UNUSABLE, "reads none");
  }

  /** The factor is that of the lower triangle, whatever small error the upper one has. */
  @ParameterizedTest
  @CsvSource({"f8, 1e-6, 1e-4", "f4, 1e-4, 1e-2", "f2, 1e-2, 0.5"})
  void symmetryIsJudgedAtTheFilesPrecision(String type, double rounding, double mistake)
      throws IOException {
    byte[] rounded = NumPyBytes.numbers(type, "2, 2", 4, 2 + rounding, 2, 10);
    Path archive = NumPyBytes.zip(folder.resolve("a.npz"), Map.of("a.npy", rounded));
    for (Path file : new Path[] {Files.write(folder.resolve("a.npy"), rounded), archive}) {
      run("cholesky --a", file);
      assertResult(2, 0, 1, 3);
    }
    Path wrong =
        Files.write(
            folder.resolve("a.npy"), NumPyBytes.numbers(type, "2, 2", 4, 2 + mistake, 2, 10));
    Invocation.run("cholesky -k 1 --a", wrong).fails(Subcommand.UNUSABLE, "not symmetric");
  }

  /** Through a store file, which spares the warm-up. */
  private Invocation run(Object... parts) {
    Stream<Object> rest =
        Stream.of("-k 1 --store-file", folder.resolve("store"), "--out", folder.resolve("out.npy"));
    Invocation run = Invocation.run(Stream.concat(Stream.of(parts), rest).toArray());
    run.verified();
    return run;
  }

  private void assertResult(double... expected) {
    assertThat(
            DataFiles.read(folder.resolve("out.npy"), Storage.heap(), new CsvOptions(), _ -> {})
                .values()
                .toArray(ValueLayout.JAVA_DOUBLE))
        .containsExactly(expected, within(1e-12));
  }

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text.replace('~', '\n'));
  }
}
