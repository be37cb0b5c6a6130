package dev.redblue.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReadmeTest {
  private static final String FENCE = "```";

  @Test
  void exampleRunsQuietlyWithNoFlags(@TempDir Path folder)
      throws IOException, InterruptedException {
    String readme = Files.readString(Path.of(System.getProperty("redblue.root"), "README.md"));
    int start = readme.indexOf('\n', readme.indexOf(FENCE + "java"));
    String source = readme.substring(start, readme.indexOf(FENCE, start));
    Path file = Files.writeString(folder.resolve("Example.java"), source);
    Process example = ChildJvm.start(List.of(), file.toString());
    List<String> lines = example.inputReader().lines().toList();
    assertThat(example.waitFor()).as("%s", lines).isZero();
    assertThat(lines.getFirst()).matches("predicted: \\d+[.,]\\d us");
    assertThat(lines.subList(1, lines.size())).containsExactly("norm: 3.0", "norm: 7.0");
  }
}
