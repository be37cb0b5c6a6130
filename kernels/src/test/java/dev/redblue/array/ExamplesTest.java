package dev.redblue.array;

import static org.assertj.core.api.Assertions.assertThat;

import dev.redblue.kernels.ChildJvm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs each program of the folder {@code examples} as a user would, from its source file. */
class ExamplesTest {
  private static final Path ROOT = Path.of(System.getProperty("redblue.root"));

  static Stream<String> examples() throws IOException {
    try (Stream<Path> files = Files.list(ROOT.resolve("examples"))) {
      return files
          .map(file -> file.getFileName().toString())
          .filter(name -> name.endsWith(".java"))
          // ReadmeTest runs this one.
          .filter(name -> !name.equals("Convolution.java"))
          .sorted()
          .toList()
          .stream();
    }
  }

  private static List<String> expected(String example) {
    return switch (example) {
      case "PowerIteration.java" -> List.of("eigenvalue 4093.5605, exactly 4093.5605");
      case "Regression.java" -> List.of("weights 2.00 -3.00 0.50");
      case "RunningSums.java" -> List.of("squares [1.0, 4.0, 9.0, 16.0, 25.0]");
      case "SumOfSquares.java" -> List.of("sum 333338333350000, exactly 333338333350000");
      default -> throw new AssertionError("no output is known for " + example);
    };
  }

  @ParameterizedTest
  @MethodSource("examples")
  void printsItsResult(String example) throws Exception {
    Path source = ROOT.resolve("examples").resolve(example);
    assertThat(source).content().doesNotContain(".internal.", ".support.");
    assertThat(ChildJvm.output(List.of(), source.toString()).lines())
        .containsSequence(expected(example));
  }
}
