package dev.redblue.cli.internal.expr;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.redblue.cli.Invocation;
import dev.redblue.cli.Samples;
import java.io.IOException;
import java.nio.CharBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** NumPy and SciPy run the same texts on the same files. */
class NumPyTest {
  private static final Path ORACLE =
      Samples.ROOT.resolve("cli/src/test/resources/dev/redblue/cli/internal/expr/oracle.py");
  private static final long SEED = Long.getLong("redblue.expr.seed", 1);
  private static final int RANDOM_PROGRAMS = Integer.getInteger("redblue.expr.programs", 1);
  private static final int WITH_SPECIAL_VALUES = 2;
  private static final String PROBE =
      "import numpy, scipy.linalg; assert int(numpy.__version__.split('.')[0]) >= 2";

  @TempDir Path folder;

  /** What it printed, with its status if it failed. */
  private static String python(Object... arguments) throws InterruptedException {
    List<String> command =
        Stream.concat(Stream.of("python3"), Stream.of(arguments)).map(Object::toString).toList();
    try {
      Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
      String printed = new String(process.getInputStream().readAllBytes(), UTF_8);
      return process.waitFor() == 0 ? printed : printed + "status " + process.exitValue();
    } catch (IOException e) {
      return e.toString();
    }
  }

  private List<String> files(String pattern) throws IOException {
    try (Stream<Path> all = Files.list(folder)) {
      return all.map(file -> file.getFileName().toString())
          .filter(name -> name.matches(pattern))
          .sorted()
          .toList();
    }
  }

  @Test
  void valuesTypesAndShapesAreNumPys() throws IOException, InterruptedException {
    assumeTrue(python("-c", PROBE).isEmpty(), "needs python3 with NumPy 2 and SciPy");
    assertThat(python(ORACLE, "make", folder, SEED, RANDOM_PROGRAMS)).isEmpty();
    List<String> inputs = files("in-.*");
    for (String program : files(".*\\.txt")) {
      String stem = program.replace(".txt", "");
      List<Object> command =
          new ArrayList<>(List.of("expr -k 1 --tile 8 --file", folder.resolve(program)));
      command.addAll(List.of("--store-file", folder.resolve(stem + ".store")));
      for (String input : inputs) {
        String name = input.replaceAll("in-|\\.npy", "");
        command.addAll(List.of(name.startsWith("c") ? "--const" : "--in", bound(name, input)));
      }
      for (String line : Files.readAllLines(folder.resolve(program))) {
        String name = line.substring(0, line.indexOf(' '));
        command.addAll(List.of("--out", bound(name, stem + "-" + name + ".npy")));
      }
      Invocation run = Invocation.run(command.toArray());
      assertThat(run.json().get("verdict").getAsString())
          .as("%s%s", Files.readString(folder.resolve(program)), run.err())
          .isEqualTo(Integer.parseInt(stem) < WITH_SPECIAL_VALUES ? "nonfinite" : "right");
    }
    assertThat(python(ORACLE, "compare", folder)).isEmpty();
  }

  private Object bound(String name, String file) {
    return CharBuffer.wrap(name + "=" + folder.resolve(file));
  }
}
