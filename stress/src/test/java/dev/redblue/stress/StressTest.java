package dev.redblue.stress;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs jcstress: briefly on one JVM setting, or in the mode that {@code redblue.stress} names. */
class StressTest {
  private static final String BRIEF = "-sc false -af NONE -f 1 -iters 1 -time 300 -jvmArgs -server";

  @Test
  void noForbiddenOutcomeOccurs(@TempDir Path folder) throws IOException, InterruptedException {
    assumeTrue(Runtime.getRuntime().availableProcessors() > 1, "two actors need two CPUs");
    Path flags = Path.of(System.getProperty("redblue.root"), "config", "jvm.options");
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-cp", System.getProperty("java.class.path")));
    command.addAll(List.of("org.openjdk.jcstress.Main", "-v", "-jvmArgsPrepend"));
    command.add(
        String.join(
            " ", Files.readAllLines(flags).stream().filter(l -> l.startsWith("-")).toList()));
    String mode = System.getProperty("redblue.stress");
    command.addAll(List.of((mode == null ? BRIEF : "-m " + mode).split(" ", -1)));
    Process jcstress =
        new ProcessBuilder(command).directory(folder.toFile()).redirectErrorStream(true).start();
    String output = new String(jcstress.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(jcstress.waitFor()).as(output).isZero();
    assertThat(output)
        .contains("[OK] " + BarrierStress.class.getName())
        .contains("[OK] " + HandOverStress.class.getName())
        .contains("[OK] " + WakeUpStress.class.getName());
    System.out.println(output.substring(output.lastIndexOf("RUN RESULTS")));
  }
}
