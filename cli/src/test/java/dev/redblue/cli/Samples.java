package dev.redblue.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The sample files. NumPy and SciPy wrote those under npy/ and npz/. */
public final class Samples {
  /** The project's root. */
  public static final Path ROOT = Path.of(System.getProperty("redblue.root"));

  private Samples() {}

  /** One sample, or a folder of them. */
  public static Path of(String name) {
    return ROOT.resolve("cli/src/test/resources/samples").resolve(name);
  }

  static List<Path> in(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.sorted().toList();
    }
  }
}
