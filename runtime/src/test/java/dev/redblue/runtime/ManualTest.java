package dev.redblue.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ManualTest {
  private static final String FENCE = "```";

  @Test
  void exampleRunsQuietlyWithNoFlags(@TempDir Path folder)
      throws IOException, InterruptedException {
    String manual =
        Files.readString(Path.of(System.getProperty("redblue.root"), "docs/library.md"));
    int start = manual.indexOf('\n', manual.indexOf(FENCE + "java"));
    String source = manual.substring(start, manual.indexOf(FENCE, start));
    Path file = Files.writeString(folder.resolve("Example.java"), source);
    Process example = ChildJvm.start(List.of(), file.toString());
    List<String> lines = example.inputReader().lines().toList();
    assertThat(example.waitFor()).as("%s", lines).isZero();
    assertThat(lines.getFirst()).matches("predicted: \\d+[.,]\\d us");
    assertThat(lines.subList(1, lines.size())).containsExactly("norm: 3.0", "norm: 7.0");
  }
}
