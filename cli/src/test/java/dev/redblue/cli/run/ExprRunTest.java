package dev.redblue.cli.run;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import dev.redblue.cli.Invocation;
import dev.redblue.cli.Samples;
import dev.redblue.cli.Subcommand;
import java.io.IOException;
import java.nio.CharBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExprRunTest {
  private static final String LOWER =
      "%%MatrixMarket matrix coordinate real general\n2 2 3\n2 1 1\n1 1 2\n2 2 4\n";

  @TempDir Path folder;

  /** One argument, spaces and all. */
  private static Object whole(String text) {
    return CharBuffer.wrap(text);
  }

  private Object named(String name, String file) {
    return whole(name + "=" + folder.resolve(file));
  }

  private Object written(String name, String file, String text) throws IOException {
    Files.writeString(folder.resolve(file), text);
    return named(name, file);
  }

  private String text(String file) throws IOException {
    return Files.readString(folder.resolve(file), StandardCharsets.ISO_8859_1);
  }

  /** Through a store file, which spares the warm-up. */
  private Invocation once(String program, Object... options) {
    Stream<Object> start =
        Stream.of("expr", whole(program), "-k 1 --tile 32 --store-file", folder.resolve("store"));
    return Invocation.run(Stream.concat(start, Stream.of(options)).toArray());
  }

  @Test
  void ridgeRegressionFromFileToFile() throws IOException {
    once(
            "X = X - 0.5; y = X @ (w * 0 + 1)",
            "--random X=300x64 --random w=64 --out",
            named("X", "X.npy"),
            "--out",
            named("y", "y.csv"))
        .verified();
    once(
            "L = cholesky(X.T @ X + 0.1 * eye(64));"
                + " w = solve_triangular(L.T, solve_triangular(L, X.T @ y, lower=True))",
            "--in",
            named("X", "X.npy"),
            "--in",
            named("y", "y.csv"),
            "--out",
            named("w", "w.npy"))
        .verified();
    assertThat(text("w.npy")).contains("'<f8'", "(64,)");
    once("e = max(abs(w - 1))", "--in", named("w", "w.npy"), "--out", folder.resolve("e.csv"))
        .verified();
    assertThat(Double.parseDouble(text("e.csv"))).isBetween(1e-4, 0.05);
  }

  @Test
  void ridgeRegressionOnRandomDataHasTheKeysOfEveryRun() {
    Path report = folder.resolve("run.html");
    JsonObject run =
        Invocation.run(
                "expr --file",
                Samples.of("expr/ridge.txt"),
                "-k 1 --tile 64 --random X=8192x64:float32 --random y=8192:float32 --report",
                report)
            .verified();
    assertThat(report).isNotEmptyFile();
    assertThat(run.get("results").toString())
        .isEqualTo("{\"w\":{\"type\":\"float64\",\"shape\":[64]}}");
    assertThat(run.keySet())
        .containsAll(Invocation.run("matmul --size 8 -k 1 --dry-run").json().keySet())
        .contains("gflops", "predictionError", "loadedBytes");
  }

  @Test
  void aSparseFileIsATriangleOrAMatrix() throws IOException {
    Object matrix = written("L", "L.mtx", LOWER);
    Object sides = written("b", "b.csv", "2\n9\n");
    String solve = "x = solve_triangular(L, b, lower=True); x = x + 0 * (L @ b)";
    once(solve, "--in", matrix, "--in", sides, "--out", named("x", "x.csv")).verified();
    assertThat(text("x.csv")).isEqualTo("1.0\n2.0\n");
    once("x = solve_triangular(L, b)", "--in", matrix, "--in", sides)
        .fails(Subcommand.UNUSABLE, "pass lower=True");
  }

  @Test
  void whatIsNotFiniteIsWrittenAndReported() throws IOException {
    Invocation run =
        once("y = log(x)", "--in", written("x", "x.csv", "1\n0\n"), "--out", named("y", "y.csv"));
    assertThat(run.json().get("verified").isJsonNull()).isTrue();
    assertThat(run.err()).contains("y[1] is -Infinity");
    assertThat(text("y.csv")).isEqualTo("0.0\n-Infinity\n");
  }

  @Test
  void aConfigurationsFilesLieBesideItAndFlagsReplaceThemByName() throws IOException {
    written("a", "a.csv", "1\n2\n");
    Path config =
        Files.writeString(
            folder.resolve("run.toml"),
            """
            workload = "expr"
            program = "y = a * b"
            store-file = "store"
            out = ["y=y.csv", "a=copy.csv"]
            in = { a = "a.csv", b = "missing.csv" }
            """);
    Invocation.run("--config", config, "--const", written("b", "b.csv", "3\n")).verified();
    assertThat(text("y.csv") + text("copy.csv")).isEqualTo("3.0\n6.0\n1.0\n2.0\n");
  }

  @Test
  void aStoreResumesOnlyItsOwnProgram() {
    String options = "--random x=64x64:float32";
    once("y = 2 * (x @ x)", options, "--checkpoint").verified();
    once("y = 2 * (x @ x)", options, "--resume").verified();
    assertThat(once("y = 3 * (x @ x)", options, "--resume").status())
        .isEqualTo(Subcommand.UNUSABLE);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --random x=4                       | give either a program or --file
          y=x --file p.txt                   | give either a program or --file
          y=x --in x.npy                     | --in takes NAME=FILE
          y=x --in x=                        | names no file
          y=x --in x=no-such.npy             | no-such.npy
          y=x --random x=4 --const x=a.npy   | x is given twice
          y=x --random x=4x4x4               | the shape in --random x
          y=x --random x=4:int8              | one of float32
          y=x --random x=2^29x2^29           | the data needs
          y=x --random x=4 --out z=z.npy     | has no name 'z'
          y=x --random x=4 --out y=y.txt     | a data file ends in
          y=x --random x=4 --tile 0          | --tile must be at least 1
          """)
  void refusesBeforeAnythingRuns(String options, String message) {
    Invocation.run("expr " + options).fails(Subcommand.UNUSABLE, message);
  }
}
