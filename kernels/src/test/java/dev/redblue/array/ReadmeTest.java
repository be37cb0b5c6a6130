package dev.redblue.array;

import static org.assertj.core.api.Assertions.assertThat;

import dev.redblue.runtime.RedBlue;
import dev.redblue.scheduler.Graph;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.spi.ToolProvider;
import org.jctools.queues.atomic.SpscAtomicArrayQueue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The README's program, as a module of its own with only the jars that it needs. */
class ReadmeTest {
  private static final Path ROOT = Path.of(System.getProperty("redblue.root"));
  private static final String FENCE = "```";

  @TempDir Path folder;

  private static String program() throws Exception {
    String readme = Files.readString(ROOT.resolve("README.md"));
    int start = readme.indexOf('\n', readme.indexOf(FENCE + "java")) + 1;
    return readme.substring(start, readme.indexOf(FENCE, start));
  }

  @Test
  void isTheExampleThatItsCommandRuns() throws Exception {
    assertThat(ROOT.resolve("examples/Convolution.java")).hasContent(program());
  }

  @Test
  void runsPinnedOnTheModulePath() throws Exception {
    Path descriptor =
        Files.writeString(
            folder.resolve("module-info.java"), "module app { requires dev.redblue.kernels; }");
    // Under a CPU quota, workers are pinned only on request. Named costs spare the measuring.
    String pinned =
        program()
            .replace("open()", "open(Settings.defaults().withPinning(true))")
            .replace("runtime, y", "runtime, PlanOptions.defaults().withCosts(200, 30000), y")
            .replace("run < 500", "run < 2");
    Path source =
        Files.writeString(
            folder.resolve("Convolution.java"),
            "package app; import dev.redblue.runtime.*;" + pinned);
    List<String> modules = new ArrayList<>();
    for (Class<?> type :
        List.of(Array.class, RedBlue.class, Graph.class, SpscAtomicArrayQueue.class)) {
      modules.add(
          Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI()).toString());
    }
    String path = String.join(File.pathSeparator, modules);
    String classes = folder.resolve("classes").toString();
    String[] compile = {"-p", path, "-d", classes, descriptor.toString(), source.toString()};
    assertThat(ToolProvider.findFirst("javac").orElseThrow().run(System.out, System.err, compile))
        .isZero();

    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "--add-modules=jdk.incubator.vector",
                "--enable-native-access=dev.redblue.runtime",
                "-p",
                path + File.pathSeparator + classes,
                "-m",
                "app/app.Convolution")
            .redirectErrorStream(true)
            .start();
    String output = process.inputReader().readAllAsString();

    assertThat(process.waitFor()).as(output).isZero();
    assertThat(output).contains("result: 25 50 25").doesNotContain("scalar");
    if (System.getProperty("os.name").equals("Linux")) {
      assertThat(output).contains("pinned to CPU");
    }
  }
}
